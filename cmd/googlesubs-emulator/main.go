// Command googlesubs-emulator serves Google's side of the Play subscription and
// Workspace Reseller APIs, for testing Terraform modules and back ends.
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
	"terraform-provider-googlesubs/internal/emulator/pubsub"
)

const remoteNotice = "googlesubs-emulator: -allow-remote is set, and there is no access control: " +
	"whoever can reach the emulator can read and change its world, and make it send signed pushes. Keep it on a private network."

// options are the flags.
type options struct {
	listen, scenario   string
	check, allowRemote bool
	receiver           emulator.Receiver
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	o, err := parse(os.Args[1:])
	if err == nil {
		err = run(ctx, o, os.Stdout, os.Stderr)
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "googlesubs-emulator:", err)
		os.Exit(1)
	}
}

// parse reads and checks the command line. It opens nothing.
func parse(arguments []string) (options, error) {
	var o options
	flags := flag.NewFlagSet("googlesubs-emulator", flag.ExitOnError)
	flags.StringVar(&o.listen, "listen", "127.0.0.1:8085", "`address` to listen on; port 0 picks a free one")
	flags.StringVar(&o.scenario, "scenario", "", "JSON `file` with the starting world (default: a small built-in one)")
	flags.BoolVar(&o.check, "check", false, "print the world that the scenario gives, and exit")
	flags.BoolVar(&o.allowRemote, "allow-remote", false,
		"let -listen and -notify leave loopback, as in a container; there is no access control")
	flags.StringVar(&o.receiver.URL, "notify", "", "`URL` to push Play's notifications to, as Pub/Sub would")
	flags.StringVar(&o.receiver.Audience, "notify-audience", "", "`audience` of the token that pushes carry (default: the URL)")
	flags.StringVar(&o.receiver.Email, "notify-email", "", "service account's `email` in that token (default: "+pubsub.DefaultEmail+")")
	_ = flags.Parse(arguments) // It exits on an error.
	o.receiver.AllowRemote = o.allowRemote

	switch {
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q; give a scenario file with -scenario", flags.Arg(0))
	case o.receiver.URL == "" && o.receiver.Audience+o.receiver.Email != "":
		return o, errors.New("-notify-audience and -notify-email need -notify URL")
	case o.check:
		return o, nil
	}
	return o, o.checkAddresses()
}

func (o options) checkAddresses() error {
	host, _, err := net.SplitHostPort(o.listen)
	switch {
	case err != nil:
		return fmt.Errorf("-listen %q is not an address such as 127.0.0.1:8085", o.listen)
	case !o.allowRemote && !pubsub.IsLoopback(host):
		return fmt.Errorf(
			"-listen %q is not a loopback address such as 127.0.0.1:8085; "+
				"the emulator has no access control, so it listens elsewhere only with -allow-remote",
			o.listen,
		)
	case o.receiver.URL == "":
		return nil
	}
	if err := o.receiver.Check(); err != nil {
		return fmt.Errorf("-notify: %w", err)
	}
	return nil
}

func run(ctx context.Context, o options, stdout, stderr io.Writer) error {
	google, err := load(o.scenario)
	if err != nil {
		return err
	}
	if o.check {
		encoder := json.NewEncoder(stdout)
		encoder.SetIndent("", "  ")
		return encoder.Encode(google.World())
	}
	if o.allowRemote {
		_, _ = fmt.Fprintln(stderr, remoteNotice)
	}
	if o.receiver.URL != "" {
		if err := google.Notify(ctx, o.receiver); err != nil {
			return fmt.Errorf("-notify: %w", err)
		}
	}
	return serve(ctx, o.listen, google, stdout)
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

func serve(ctx context.Context, address string, google *emulator.Emulator, stdout io.Writer) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return fmt.Errorf("%w; choose another port with -listen", err)
	}
	// Scripts wait for this line, and read the port from it.
	_, _ = fmt.Fprintf(stdout, "GOOGLESUBS_EMULATOR_HOST=%s\n", callable(listener.Addr()))

	server := &http.Server{Handler: google, ReadHeaderTimeout: time.Minute}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// callable gives a listener on every interface as loopback, which a client can call.
func callable(address net.Addr) string {
	if tcp, ok := address.(*net.TCPAddr); ok && tcp.IP.IsUnspecified() {
		return fmt.Sprintf("127.0.0.1:%d", tcp.Port)
	}
	return address.String()
}
