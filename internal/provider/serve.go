package provider

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
)

// Address is the provider's source address. The build tools read it from here.
const Address = "terraform.local/local/googlesubs"

// Serve runs the provider until Terraform is done with it.
func Serve(version string, debug bool) error {
	if !debug {
		if err := silenceUnreadLogs(); err != nil {
			return err
		}
	}
	return providerserver.Serve(context.Background(), New(version, os.Getenv), providerserver.ServeOpts{Address: Address, Debug: debug})
}

// silenceUnreadLogs turns logging off unless the user asked for any. By default
// the plugin libraries format every trace line and leave Terraform to drop it,
// which is a large part of a plan's time.
func silenceUnreadLogs() error {
	if slices.ContainsFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "TF_LOG") && !strings.HasSuffix(entry, "=") }) {
		return nil
	}
	for _, logger := range []string{"SDK", "SDK_PROTO", "SDK_FRAMEWORK", "PROVIDER_" + strings.ToUpper(typeName)} {
		if err := os.Setenv("TF_LOG_"+logger, "OFF"); err != nil {
			return err
		}
	}
	return nil
}
