package acctest

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// fullServer is the whole protocol. The plugin library finds the newer calls by asserting a server's type.
type fullServer interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
	tfprotov6.ActionServer
	tfprotov6.StateStoreServer
}

// command is the provider of one CLI command. It records the warnings, which
// terraform-plugin-testing does not show to a test. Google's mutex guards its fields.
type command struct {
	fullServer
	google *Google
	// firstCall is how many calls the emulator had received when the command started.
	firstCall int
	applied   bool
	warnings  []string
}

func (g *Google) startCommand() (tfprotov6.ProviderServer, error) {
	g.endCommand()
	server, ok := g.Server().(fullServer)
	if !ok {
		return nil, errors.New("the provider does not serve the whole protocol")
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.running = &command{fullServer: server, google: g, firstCall: len(g.Calls())}
	return g.running, nil
}

// endCommand checks that only an apply writes.
func (g *Google) endCommand() {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.running == nil || g.running.applied {
		return
	}
	if writes := g.writesFrom(g.running.firstCall); len(writes) > 0 {
		g.t.Errorf("a command that applied nothing made writes: %+v", writes)
	}
}

// Warnings gives those of the latest plan or apply, each as its summary, a line break and its detail.
func (g *Google) Warnings() []string {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.configured == nil {
		return nil
	}
	return slices.Clone(g.configured.warnings)
}

func (c *command) record(diagnostics []*tfprotov6.Diagnostic) {
	c.google.mu.Lock()
	defer c.google.mu.Unlock()
	for _, d := range diagnostics {
		if d.Severity == tfprotov6.DiagnosticSeverityWarning {
			c.warnings = append(c.warnings, strings.TrimSpace(d.Summary+"\n"+d.Detail))
		}
	}
}

func (c *command) ConfigureProvider(
	ctx context.Context, req *tfprotov6.ConfigureProviderRequest,
) (*tfprotov6.ConfigureProviderResponse, error) {
	c.google.mu.Lock()
	c.google.configured = c
	c.google.mu.Unlock()
	return c.fullServer.ConfigureProvider(ctx, req)
}

func (c *command) ApplyResourceChange(
	ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest,
) (*tfprotov6.ApplyResourceChangeResponse, error) {
	c.google.mu.Lock()
	c.applied = true
	c.google.mu.Unlock()
	resp, err := c.fullServer.ApplyResourceChange(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) ValidateResourceConfig(
	ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest,
) (*tfprotov6.ValidateResourceConfigResponse, error) {
	resp, err := c.fullServer.ValidateResourceConfig(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) ReadResource(
	ctx context.Context, req *tfprotov6.ReadResourceRequest,
) (*tfprotov6.ReadResourceResponse, error) {
	resp, err := c.fullServer.ReadResource(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) PlanResourceChange(
	ctx context.Context, req *tfprotov6.PlanResourceChangeRequest,
) (*tfprotov6.PlanResourceChangeResponse, error) {
	resp, err := c.fullServer.PlanResourceChange(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) ImportResourceState(
	ctx context.Context, req *tfprotov6.ImportResourceStateRequest,
) (*tfprotov6.ImportResourceStateResponse, error) {
	resp, err := c.fullServer.ImportResourceState(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) ReadDataSource(
	ctx context.Context, req *tfprotov6.ReadDataSourceRequest,
) (*tfprotov6.ReadDataSourceResponse, error) {
	resp, err := c.fullServer.ReadDataSource(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) OpenEphemeralResource(
	ctx context.Context, req *tfprotov6.OpenEphemeralResourceRequest,
) (*tfprotov6.OpenEphemeralResourceResponse, error) {
	resp, err := c.fullServer.OpenEphemeralResource(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}
