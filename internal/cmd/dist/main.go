// Command dist builds a release of the provider: archives for a registry or a
// mirror, or one executable where Terraform finds it.
package main

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

const project = "terraform-provider-googlesubs"

var semanticVersion = regexp.MustCompile(`^\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)

func main() {
	log.SetFlags(0)
	version := flag.String("version", "", "the release's `version`, such as 0.1.0")
	platforms := flag.String("platforms", runtime.GOOS+"_"+runtime.GOARCH, "OS_ARCH `pairs`, parted by spaces or commas")
	out := flag.String("out", "dist", "`folder` for the archives")
	address := flag.String("install", "", "install for this user under the source `address`, instead of writing archives")
	flag.Parse()

	var err error
	switch release := strings.TrimPrefix(*version, "v"); {
	case !semanticVersion.MatchString(release):
		err = fmt.Errorf("the version %q is not of the form 0.1.0", *version)
	case *address != "":
		err = install(context.Background(), release, *address)
	default:
		err = writeRelease(context.Background(), release, strings.Fields(strings.ReplaceAll(*platforms, ",", " ")), *out)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// build compiles a static executable that holds nothing of this machine or
// moment, and returns its path.
func build(ctx context.Context, version, platform, dir string) (string, error) {
	goos, goarch, found := strings.Cut(platform, "_")
	if !found {
		return "", fmt.Errorf("the platform %q is not of the form linux_amd64", platform)
	}
	path := filepath.Join(dir, project+"_v"+version)
	if goos == "windows" {
		path += ".exe"
	}
	command := exec.CommandContext(ctx, "go", "build", "-trimpath", "-buildvcs=false", //nolint:gosec // The version has been checked.
		"-ldflags=-s -w -buildid= -X main.version="+version, "-o", path, project)
	command.Env, command.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch), os.Stderr
	if err := command.Run(); err != nil {
		return "", fmt.Errorf("building for %s: %w", platform, err)
	}
	return path, nil
}

// install uses the folder that Terraform and OpenTofu search when no CLI
// configuration says otherwise.
func install(ctx context.Context, version, address string) error {
	home, err := os.UserHomeDir()
	if err != nil {
		return err
	}
	base := filepath.Join(home, ".terraform.d")
	if runtime.GOOS == "windows" {
		base = filepath.Join(os.Getenv("APPDATA"), "terraform.d")
	}
	platform := runtime.GOOS + "_" + runtime.GOARCH
	path, err := build(ctx, version, platform, filepath.Join(base, "plugins", address, version, platform))
	if err == nil {
		fmt.Printf("Installed %s %s as %s\n", address, version, path)
	}
	return err
}

func writeRelease(ctx context.Context, version string, platforms []string, out string) error {
	manifest, err := os.ReadFile("terraform-registry-manifest.json")
	if err != nil {
		return err
	}
	prefix := project + "_" + version + "_"
	files := map[string][]byte{prefix + "manifest.json": manifest}
	for _, platform := range platforms {
		if files[prefix+platform+".zip"], err = archive(ctx, version, platform); err != nil {
			return err
		}
	}
	var sums []byte
	for _, name := range slices.Sorted(maps.Keys(files)) {
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(files[name]), name)
	}
	files[prefix+"SHA256SUMS"] = sums

	// Files of this version from an earlier run would not match the new checksums.
	stale, _ := filepath.Glob(filepath.Join(out, prefix+"*")) // The pattern is well formed.
	for _, path := range stale {
		err = errors.Join(err, os.Remove(path))
	}
	err = errors.Join(err, os.MkdirAll(out, 0o755)) //nolint:gosec // A release is public.
	for _, name := range slices.Sorted(maps.Keys(files)) {
		err = errors.Join(err, os.WriteFile(filepath.Join(out, name), files[name], 0o644)) //nolint:gosec // A release is public.
		fmt.Println(filepath.Join(out, name))
	}
	return err
}

func archive(ctx context.Context, version, platform string) ([]byte, error) {
	dir, err := os.MkdirTemp("", project)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path, err := build(ctx, version, platform, dir)
	if err != nil {
		return nil, err
	}
	executable, err := os.ReadFile(path) //nolint:gosec // It was just built.
	if err != nil {
		return nil, err
	}

	var zipped bytes.Buffer
	writer := zip.NewWriter(&zipped)
	header := &zip.FileHeader{Name: filepath.Base(path), Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
	header.SetMode(0o755)
	entry, err := writer.CreateHeader(header)
	if err == nil {
		_, err = entry.Write(executable)
	}
	err = errors.Join(err, writer.Close())
	return zipped.Bytes(), err
}
