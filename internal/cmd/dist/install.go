package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
)

// lockAdvice is printed every time, since nothing here knows which lock files
// exist, and Terraform's own error does not say what to do.
const lockAdvice = `In a folder whose .terraform.lock.hcl already lists the provider, run:
  terraform init -upgrade
If Terraform says that the checksums do not match, it knows another build of %[1]s. To accept this one:
  terraform providers lock -fs-mirror="%[2]s" %[3]s
`

// install uses the folder that Terraform and OpenTofu search when no CLI
// configuration says otherwise.
func install(ctx context.Context, version, address string) error {
	home, err := os.UserHomeDir()
	if err != nil {
		return err
	}
	plugins := filepath.Join(home, ".terraform.d", "plugins")
	if runtime.GOOS == "windows" {
		plugins = filepath.Join(os.Getenv("APPDATA"), "terraform.d", "plugins")
	}
	dir := filepath.Join(plugins, address, version, thisPlatform)

	b := build{provider, version, runtime.GOOS, runtime.GOARCH}
	if err := b.compile(ctx, dir); err != nil {
		return err
	}
	// A lock file's checksum covers the whole folder, so it gets the same files as the archive.
	notices, err := b.notices(ctx)
	if errors.Is(err, errNoLicence) {
		log.Printf("Leaving out the licence notices, which only a release needs: %v", err)
	} else if err != nil {
		return err
	}
	if err := notices.write(dir); err != nil {
		return err
	}
	fmt.Printf("Installed %s %s in %s\n", address, version, dir)
	fmt.Printf(lockAdvice, version, plugins, address)
	return nil
}
