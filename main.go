// Command terraform-provider-googlesubs serves the provider to Terraform.
package main

import (
	"flag"
	"log"

	"terraform-provider-googlesubs/internal/provider"
)

// version is set when a release is built.
var version = "dev"

func main() {
	debug := flag.Bool("debug", false, "wait for Terraform to attach, for use under a debugger")
	flag.Parse()
	if err := provider.Serve(version, *debug); err != nil {
		log.Fatal(err)
	}
}
