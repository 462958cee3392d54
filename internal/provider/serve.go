package provider

import (
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"
)

// Address is the provider's source address. The build tools read it from here.
const Address = "terraform.local/local/googlesubs"

// Serve runs the provider until Terraform is done with it.
func Serve(version string, underDebugger bool) error {
	var options []tf6server.ServeOpt
	if underDebugger {
		options = append(options, tf6server.WithManagedDebug())
	}
	quiet := !underDebugger && !slices.ContainsFunc(os.Environ(), asksForLogs)
	if quiet {
		if err := silenceLogs(); err != nil {
			return err
		}
	}
	// The framework makes over a megabyte of garbage for each resource, on a heap
	// so small that it would be collected all the time. Untouched memory spaces the
	// collections out, and unlike a higher GOGC it does not multiply a large book.
	defer runtime.KeepAlive(make([]byte, 16<<20))
	return tf6server.Serve(Address, func() tfprotov6.ProviderServer { return newServer(version, os.Getenv, quiet) }, options...)
}

func asksForLogs(environmentEntry string) bool {
	return strings.HasPrefix(environmentEntry, "TF_LOG") && !strings.HasSuffix(environmentEntry, "=")
}

// silenceLogs is needed because the plugin libraries otherwise format every
// trace line, and leave it to Terraform to drop them.
func silenceLogs() error {
	for _, logger := range []string{"SDK", "SDK_PROTO", "SDK_FRAMEWORK", "PROVIDER_" + strings.ToUpper(typeName)} {
		if err := os.Setenv("TF_LOG_"+logger, "OFF"); err != nil {
			return err
		}
	}
	return nil
}
