package speed

import (
	"bytes"
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// shortcut serves the two calls that a plan makes for each resource that has not changed: its refresh, and a plan
// whose proposed state is the prior one.
//
// For those, the framework walks over every value about twenty times, to look for plan modifiers, blocks and the like.
// At each value it copies the whole schema. That takes several times as long as the resource's own work, and finds
// nothing if the schema is plain. So the call goes to a second server of the framework, which sees the same resources
// with no attributes. That server still handles private state, identities and diagnostics. The values travel past it
// in the context, and the resource gets the same request as it otherwise would.
type shortcut struct {
	FullServer
	withoutAttributes tfprotov6.ProviderServer
	// plainSchema returns nil for a resource type that must go through the framework.
	plainSchema func(ctx context.Context, typeName string) *plainSchema
}

// Shortcut spares the resources of a provider the framework's walks over their values. inner must serve the same provider.
func Shortcut(inner FullServer, served provider.Provider) FullServer {
	return &shortcut{inner, providerserver.NewProtocol6(emptyProvider{served})(), plainSchemasOf(served)}
}

// emptyObject is the state of a resource with no attributes, in MessagePack.
var emptyObject = &tfprotov6.DynamicValue{MsgPack: []byte{0x80}}

func (s *shortcut) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	values, found := s.decode(ctx, req.TypeName, req.CurrentState)
	if !found {
		return s.FullServer.ReadResource(ctx, req)
	}
	emptied := *req
	emptied.CurrentState = emptyObject
	resp, err := s.withoutAttributes.ReadResource(context.WithValue(ctx, valuesKey{}, values), &emptied)
	newState, encodeErr := values.takeResult(req.CurrentState)
	if err := errors.Join(err, encodeErr); err != nil {
		return nil, err
	}
	resp.NewState = newState
	return resp, nil
}

func (s *shortcut) PlanResourceChange(
	ctx context.Context, req *tfprotov6.PlanResourceChangeRequest,
) (*tfprotov6.PlanResourceChangeResponse, error) {
	values, found := s.decodeUnchanged(ctx, req)
	if !found {
		return s.FullServer.PlanResourceChange(ctx, req)
	}
	emptied := *req
	emptied.Config, emptied.PriorState, emptied.ProposedNewState = emptyObject, emptyObject, emptyObject
	resp, err := s.withoutAttributes.PlanResourceChange(context.WithValue(ctx, valuesKey{}, values), &emptied)
	planned, encodeErr := values.takeResult(req.PriorState)
	if err := errors.Join(err, encodeErr); err != nil {
		return nil, err
	}
	resp.PlannedState = planned
	return resp, nil
}

// values are those of one call.
type values struct {
	*plainSchema
	config, state tftypes.Value
	// result is the new or planned state. It starts as the state.
	result tftypes.Value
}

type valuesKey struct{}

// decode leaves a state that it cannot decode to the framework, which has the words for that error.
func (s *shortcut) decode(ctx context.Context, typeName string, state *tfprotov6.DynamicValue) (*values, bool) {
	plain := s.plainSchema(ctx, typeName)
	if plain == nil || state == nil {
		return nil, false
	}
	decoded, err := state.Unmarshal(plain.objectType)
	if err != nil || decoded.IsNull() {
		return nil, false
	}
	return &values{plainSchema: plain, state: decoded, result: decoded.Copy()}, true
}

// decodeUnchanged finds nothing if the framework would have a change to plan, and so computed attributes to make unknown.
func (s *shortcut) decodeUnchanged(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*values, bool) {
	if req.Config == nil || req.PriorState == nil || req.ProposedNewState == nil {
		return nil, false
	}
	if prior := req.PriorState.MsgPack; len(prior) == 0 || !bytes.Equal(prior, req.ProposedNewState.MsgPack) {
		return nil, false
	}
	unchanged, found := s.decode(ctx, req.TypeName, req.PriorState)
	if !found {
		return nil, false
	}
	var err error
	unchanged.config, err = req.Config.Unmarshal(unchanged.objectType)
	return unchanged, err == nil && !unchanged.defaultChanges(unchanged.config, unchanged.state)
}

// takeResult encodes the result, and lets go of all the values, because the framework keeps
// the call's context until the provider exits. encodedState is the state as Terraform sent it.
func (v *values) takeResult(encodedState *tfprotov6.DynamicValue) (*tfprotov6.DynamicValue, error) {
	defer func() { *v = values{} }()
	if v.result.Equal(v.state) {
		return encodedState, nil
	}
	encoded, err := tfprotov6.NewDynamicValue(v.objectType, v.result)
	return &encoded, err
}
