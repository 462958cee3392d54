// Command googlesubs-emulator serves Google's side of the Play subscription and
// Workspace Reseller APIs on loopback, for testing Terraform modules.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
)

func main() {
	listen := flag.String("listen", "127.0.0.1:8085", "loopback `address` to listen on; port 0 picks a free one")
	scenario := flag.String("scenario", "", "JSON `file` with the starting world (default: a small built-in one)")
	check := flag.Bool("check", false, "print the world that the scenario gives, and exit")
	flag.Parse()
	if err := run(*listen, *scenario, *check, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "googlesubs-emulator:", err)
		os.Exit(1)
	}
}

func run(address, scenario string, check bool, extra []string) error {
	if len(extra) > 0 {
		return fmt.Errorf("unexpected argument %q; give a scenario file with -scenario", extra[0])
	}
	google, err := load(scenario)
	if err != nil {
		return err
	}
	if check {
		encoder := json.NewEncoder(os.Stdout)
		encoder.SetIndent("", "  ")
		return encoder.Encode(google.World())
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	return serve(ctx, address, google)
}

func load(path string) (*emulator.Emulator, error) {
	var source io.Reader = strings.NewReader(emulator.DefaultScenario)
	if path != "" {
		file, err := os.Open(path) //nolint:gosec // The user names the file.
		if err != nil {
			return nil, err
		}
		defer file.Close()
		source = file
	}
	google := emulator.New()
	if err := google.Load(source); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return google, nil
}

func serve(ctx context.Context, address string, google *emulator.Emulator) error {
	host, _, err := net.SplitHostPort(address)
	if err != nil || host != "localhost" && !net.ParseIP(host).IsLoopback() {
		return fmt.Errorf("-listen %q is not a loopback address such as 127.0.0.1:8085; the emulator has no access control, so it listens nowhere else", address)
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return fmt.Errorf("%w; choose another port with -listen", err)
	}
	// Scripts wait for this line, and read the port from it.
	fmt.Printf("GOOGLESUBS_EMULATOR_HOST=%s\n", listener.Addr())

	server := &http.Server{Handler: google, ReadHeaderTimeout: time.Minute}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
