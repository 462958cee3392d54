package acctest

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/speed"
)

// command is the provider of one CLI command. It records the warnings, which
// terraform-plugin-testing does not show to a test. Google's mutex guards its fields.
type command struct {
	speed.FullServer
	google *Google
	// firstCall is how many calls the emulator had received when the command started.
	firstCall int
	applied   bool
	warnings  []string
}

func (g *Google) startCommand() (tfprotov6.ProviderServer, error) {
	g.endCommand()
	server, ok := g.Server().(speed.FullServer)
	if !ok {
		return nil, errors.New("the provider does not serve the whole protocol")
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.running = &command{FullServer: server, google: g, firstCall: len(g.Calls())}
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
// One that points at an argument ends in a line such as "at seats".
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
			c.warnings = append(c.warnings, strings.TrimSpace(d.Summary+"\n"+d.Detail)+pointsAt(d))
		}
	}
}

func pointsAt(d *tfprotov6.Diagnostic) string {
	if d.Attribute != nil {
		if name, ok := d.Attribute.LastStep().(tftypes.AttributeName); ok {
			return "\nat " + string(name)
		}
	}
	return ""
}

func (c *command) ConfigureProvider(
	ctx context.Context, req *tfprotov6.ConfigureProviderRequest,
) (*tfprotov6.ConfigureProviderResponse, error) {
	c.google.mu.Lock()
	c.google.configured = c
	c.google.mu.Unlock()
	resp, err := c.FullServer.ConfigureProvider(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) ApplyResourceChange(
	ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest,
) (*tfprotov6.ApplyResourceChangeResponse, error) {
	c.google.mu.Lock()
	c.applied = true
	c.google.mu.Unlock()
	resp, err := c.FullServer.ApplyResourceChange(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) ValidateResourceConfig(
	ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest,
) (*tfprotov6.ValidateResourceConfigResponse, error) {
	resp, err := c.FullServer.ValidateResourceConfig(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) ReadResource(
	ctx context.Context, req *tfprotov6.ReadResourceRequest,
) (*tfprotov6.ReadResourceResponse, error) {
	resp, err := c.FullServer.ReadResource(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) PlanResourceChange(
	ctx context.Context, req *tfprotov6.PlanResourceChangeRequest,
) (*tfprotov6.PlanResourceChangeResponse, error) {
	resp, err := c.FullServer.PlanResourceChange(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) ImportResourceState(
	ctx context.Context, req *tfprotov6.ImportResourceStateRequest,
) (*tfprotov6.ImportResourceStateResponse, error) {
	resp, err := c.FullServer.ImportResourceState(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) ReadDataSource(
	ctx context.Context, req *tfprotov6.ReadDataSourceRequest,
) (*tfprotov6.ReadDataSourceResponse, error) {
	resp, err := c.FullServer.ReadDataSource(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}

func (c *command) OpenEphemeralResource(
	ctx context.Context, req *tfprotov6.OpenEphemeralResourceRequest,
) (*tfprotov6.OpenEphemeralResourceResponse, error) {
	resp, err := c.FullServer.OpenEphemeralResource(ctx, req)
	if err == nil {
		c.record(resp.Diagnostics)
	}
	return resp, err
}
