package provider

import (
	"os"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/speed"
)

// Address is the provider's source address. The build tools read it from here.
const Address = "terraform.local/local/googlesubs"

// Serve runs the provider until Terraform is done with it.
func Serve(version string, underDebugger bool) error {
	if underDebugger {
		return tf6server.Serve(Address, func() tfprotov6.ProviderServer { return NewServer(version, os.Getenv) }, tf6server.WithManagedDebug())
	}
	leaveTerminationToTerraform()
	exitWithTerraform()
	speed.CollectGarbageLessOften()
	quiet := !speed.LogsWanted()
	if quiet {
		speed.SilenceLibraries()
	}
	server := interruptOnHangUp(newServer(version, os.Getenv, quiet))
	return tf6server.Serve(Address, func() tfprotov6.ProviderServer { return server })
}

// NewServer returns the provider, which reads its environment through getenv.
func NewServer(version string, getenv func(string) string) tfprotov6.ProviderServer {
	return newServer(version, getenv, false)
}

func newServer(version string, getenv func(string) string, quiet bool) speed.FullServer {
	served := &googlesubs{version, getenv, new(connection.NewPending())}
	framework := providerserver.NewProtocol6(served)().(speed.FullServer)
	return speed.Wrap(generatingServer{speed.Shortcut(framework, served), served}, quiet)
}
