package speed

import (
	"context"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// FullServer is the whole protocol. The plugin library finds the newer calls by
// asserting a server's type, so a wrapper around less than this would hide them.
type FullServer interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
	tfprotov6.ActionServer
	tfprotov6.StateStoreServer
}

// server is the framework's protocol server, without two costs that grow with the number
// of subscriptions: loggers that nobody reads, and copies of a long list.
type server struct {
	FullServer
	// quiet is true if the user asked for no logs.
	quiet bool
}

// Wrap adds the work-arounds to the framework's server.
func Wrap(inner FullServer, quiet bool) FullServer { return &server{inner, quiet} }

// dropLoggers returns a context that ends with the call's, but has none of its loggers. The framework
// copies their fields for every attribute that it visits, and keeps each context until the provider exits.
//
// The end must carry over. It is how the provider learns that Terraform was killed, and it stops every write.
func (s *server) dropLoggers(call context.Context) context.Context {
	if s.quiet {
		return EndWith(context.Background(), call)
	}
	return call
}

// EndWith returns a context that has the values of ctx, and that ends when either ctx or other does.
func EndWith(ctx, other context.Context) context.Context {
	ctx, cancel := context.WithCancel(ctx)
	stop := context.AfterFunc(other, cancel)
	if other.Err() != nil {
		cancel() // AfterFunc only starts a goroutine, which a write could overtake.
	}
	context.AfterFunc(ctx, func() { stop() })
	return ctx
}

func (s *server) ValidateResourceConfig(
	ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest,
) (*tfprotov6.ValidateResourceConfigResponse, error) {
	return s.FullServer.ValidateResourceConfig(s.dropLoggers(ctx), req)
}

func (s *server) UpgradeResourceState(
	ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest,
) (*tfprotov6.UpgradeResourceStateResponse, error) {
	return s.FullServer.UpgradeResourceState(s.dropLoggers(ctx), req)
}

func (s *server) ReadResource(
	ctx context.Context, req *tfprotov6.ReadResourceRequest,
) (*tfprotov6.ReadResourceResponse, error) {
	return s.FullServer.ReadResource(s.dropLoggers(ctx), req)
}

func (s *server) PlanResourceChange(
	ctx context.Context, req *tfprotov6.PlanResourceChangeRequest,
) (*tfprotov6.PlanResourceChangeResponse, error) {
	return s.FullServer.PlanResourceChange(s.dropLoggers(ctx), req)
}

func (s *server) ApplyResourceChange(
	ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest,
) (*tfprotov6.ApplyResourceChangeResponse, error) {
	return s.FullServer.ApplyResourceChange(s.dropLoggers(ctx), req)
}

func (s *server) ReadDataSource(
	ctx context.Context, req *tfprotov6.ReadDataSourceRequest,
) (*tfprotov6.ReadDataSourceResponse, error) {
	var lists longLists
	resp, err := s.FullServer.ReadDataSource(context.WithValue(ctx, longListsKey{}, &lists), req)
	if err == nil && len(lists) > 0 {
		err = lists.spliceInto(resp.State)
	}
	return resp, err
}
