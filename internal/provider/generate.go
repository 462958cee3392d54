package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/provider/speed"
)

// generatingServer adds Google's values to what terraform query and -generate-config-out write.
// Terraform asks a provider for that from version 1.14, and the framework has no hook for it yet.
type generatingServer struct {
	speed.FullServer
	provider *googlesubs
}

// GetProviderSchema says that the provider generates configuration. The framework leaves that out, and Terraform then never asks.
func (s generatingServer) GetProviderSchema(
	ctx context.Context, req *tfprotov6.GetProviderSchemaRequest,
) (*tfprotov6.GetProviderSchemaResponse, error) {
	resp, err := s.FullServer.GetProviderSchema(ctx, req)
	if err == nil && resp.ServerCapabilities != nil {
		resp.ServerCapabilities.GenerateResourceConfig = true
	}
	return resp, err
}

func (s generatingServer) GenerateResourceConfig(
	ctx context.Context, req *tfprotov6.GenerateResourceConfigRequest,
) (*tfprotov6.GenerateResourceConfigResponse, error) {
	resp, err := s.FullServer.GenerateResourceConfig(ctx, req)
	served := s.provider.resourceNamed(ctx, req.TypeName)
	generator, generates := served.(lifecycle.ConfigGenerator)
	if err != nil || resp.Config == nil || !generates {
		return resp, err
	}
	var schema resource.SchemaResponse
	served.Schema(ctx, resource.SchemaRequest{}, &schema)
	shape := schema.Schema.Type().TerraformType(ctx)
	state, err := req.State.Unmarshal(shape)
	if err != nil {
		return nil, err
	}
	config, err := resp.Config.Unmarshal(shape)
	if err != nil {
		return nil, err
	}

	if config, err = generator.GenerateConfig(ctx, state, config); err != nil {
		failure := gapi.AsError(err)
		resp.Diagnostics = append(resp.Diagnostics, &tfprotov6.Diagnostic{
			Severity: tfprotov6.DiagnosticSeverityError,
			Summary:  "Cannot read Google's values for the generated configuration: " + failure.Cause, Detail: failure.Detail(),
		})
		return resp, nil
	}
	*resp.Config, err = tfprotov6.NewDynamicValue(shape, config)
	return resp, err
}

// resourceNamed returns nil if the provider has no such resource.
func (p *googlesubs) resourceNamed(ctx context.Context, name string) resource.Resource {
	for _, serve := range p.Resources(ctx) {
		var metadata resource.MetadataResponse
		served := serve()
		served.Metadata(ctx, resource.MetadataRequest{ProviderTypeName: typeName}, &metadata)
		if metadata.TypeName == name {
			return served
		}
	}
	return nil
}
