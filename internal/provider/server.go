package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// server is the framework's protocol server, less two costs that grow with the
// size of a book: loggers that nobody reads, and copies of a long list.
type server struct {
	tfprotov6.ProviderServer
	// quiet is true if the user asked for no logs.
	quiet bool
}

// NewServer returns the provider, which reads its environment through getenv.
func NewServer(version string, getenv func(string) string) tfprotov6.ProviderServer {
	return newServer(version, getenv, false)
}

func newServer(version string, getenv func(string) string, quiet bool) *server {
	return &server{providerserver.NewProtocol6(&googlesubs{version, getenv, new(pendingConnection())})(), quiet}
}

// lighten drops the loggers from a call's context. The framework copies their
// fields for every attribute that it visits, and keeps each context until the
// provider exits. Ctrl-C still works: the framework cancels what it has kept.
func (s *server) lighten(ctx context.Context) context.Context {
	if s.quiet {
		return context.Background()
	}
	return ctx
}

func (s *server) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	return s.ProviderServer.ValidateResourceConfig(s.lighten(ctx), req)
}

func (s *server) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	return s.ProviderServer.UpgradeResourceState(s.lighten(ctx), req)
}

func (s *server) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	return s.ProviderServer.ReadResource(s.lighten(ctx), req)
}

func (s *server) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	return s.ProviderServer.PlanResourceChange(s.lighten(ctx), req)
}

func (s *server) ApplyResourceChange(ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest) (*tfprotov6.ApplyResourceChangeResponse, error) {
	return s.ProviderServer.ApplyResourceChange(s.lighten(ctx), req)
}

func (s *server) ReadDataSource(ctx context.Context, req *tfprotov6.ReadDataSourceRequest) (*tfprotov6.ReadDataSourceResponse, error) {
	list := &longList{}
	resp, err := s.ProviderServer.ReadDataSource(context.WithValue(ctx, longListKey{}, list), req)
	if err == nil && list.attribute != "" {
		err = list.spliceInto(resp.State)
	}
	return resp, err
}
