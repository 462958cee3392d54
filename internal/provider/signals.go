package provider

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-googlesubs/internal/provider/speed"
)

// leaveTerminationToTerraform ignores SIGTERM, as the plugin library ignores Ctrl-C. A CI runner sends it to
// the whole process group, and a provider that died of it would lose the record of its last write. Terraform
// interrupts the provider, stores that record, and then stops the provider itself.
func leaveTerminationToTerraform() { signal.Notify(make(chan os.Signal, 1), syscall.SIGTERM) }

// exitWithTerraform ends a provider whose Terraform was killed, because nobody else would.
// It need not be quick: the broken connection has already cancelled every call, so no write can start.
func exitWithTerraform() {
	terraform := os.Getppid()
	go func() {
		for os.Getppid() == terraform {
			time.Sleep(time.Second)
		}
		os.Exit(1)
	}()
}

// interruptOnHangUp makes a closed terminal end the apply as Ctrl-C does, as far as a provider can. Terraform dies of
// SIGHUP, and does not interrupt the provider first. If it does live on, it gets the record of the writes under way.
func interruptOnHangUp(server speed.FullServer) speed.FullServer {
	if signal.Ignored(syscall.SIGHUP) {
		return server // The user ran Terraform under nohup, so that the apply would go on.
	}
	terminal, _ := signal.NotifyContext(context.Background(), syscall.SIGHUP)
	return interruptible{server, terminal}
}

// interruptible cancels each apply, whether it is under way or still to come, once the terminal has closed.
type interruptible struct {
	speed.FullServer
	terminal context.Context //nolint:containedctx // It lasts as long as the process.
}

func (s interruptible) ApplyResourceChange(
	ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest,
) (*tfprotov6.ApplyResourceChangeResponse, error) {
	return s.FullServer.ApplyResourceChange(speed.EndWith(ctx, s.terminal), req)
}
