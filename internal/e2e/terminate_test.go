//go:build unix

package e2e

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/tfcli"
)

// A shell or a CI runner gives each job a process group of its own, and signals the whole group.
func inOwnGroup(apply *exec.Cmd) { apply.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func signalGroup(signal syscall.Signal) func(*os.Process) error {
	return func(terraform *os.Process) error { return syscall.Kill(-terraform.Pid, signal) }
}

func TestNoWriteIsRepeatedAfterSIGTERM(t *testing.T) {
	checkNoWriteIsRepeated(t, stoppedBy(stopper{inOwnGroup, signalGroup(syscall.SIGTERM)}))
}

// heldApply is an apply that suspends more customers than the provider writes to at once.
// Google carries out each write, but answers none until release is called.
type heldApply struct {
	*world
	terraform *exec.Cmd
	output    bytes.Buffer
	// requests gets each write as it arrives.
	requests chan *http.Request
	release  func()
}

const heldCustomers = 40

// holdApply returns once the first write has arrived. The command may start with a wrapper, such as nohup.
func holdApply(w *world, wrapper ...string) *heldApply {
	w.Helper()
	customers := tfcli.Book(heldCustomers)
	w.must(w.google.LoadWorld(customers))
	writeBook := func(suspended bool) {
		rows := "customer,sku_id,suspended\n"
		for _, subscription := range customers.Subscriptions {
			rows += fmt.Sprintf("%s,%s,%t\n", subscription.Customer, subscription.SKU, suspended)
		}
		w.write("book.csv", rows)
	}
	// A book makes all its writes in one call from Terraform, so only the provider can stop them.
	writeBook(false)
	w.configure(block(`resource "googlesubs_reseller_book" "this"`, `path = "book.csv"`)).apply().succeeds()
	writeBook(true)

	released := make(chan struct{})
	held := &heldApply{world: w, requests: make(chan *http.Request, heldCustomers), release: sync.OnceFunc(func() { close(released) })}
	w.Cleanup(held.release)
	w.intercept(func(response http.ResponseWriter, request *http.Request) bool {
		if !isWrite(request) {
			return false
		}
		reply := httptest.NewRecorder()
		w.google.ServeHTTP(reply, request.WithContext(context.WithoutCancel(request.Context())))
		held.requests <- request
		select {
		case <-released:
		case <-request.Context().Done():
		}
		response.WriteHeader(reply.Code)
		return true
	})
	held.start(wrapper)
	return held
}

func (h *heldApply) start(wrapper []string) {
	h.Helper()
	command := slices.Concat(wrapper, []string{tools.CLI, "apply", "-auto-approve", "-no-color"})
	h.terraform = exec.CommandContext(h.Context(), command[0], command[1:]...)
	h.terraform.Dir, h.terraform.Env, h.terraform.Stdout, h.terraform.Stderr = h.Dir, h.Env, &h.output, &h.output
	inOwnGroup(h.terraform)
	h.must(h.terraform.Start())
	h.Cleanup(func() { _ = signalGroup(syscall.SIGKILL)(h.terraform.Process) }) // The group is gone if the test has passed.
	h.await("the first write", func() bool { return len(h.requests) > 0 })
}

// await allows far more time than is needed, so that only a fault can use it up.
func (h *heldApply) await(what string, happened func() bool) {
	h.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			h.Fatalf("waited a minute for %s, and Google got %d writes", what, len(h.requests))
		}
	}
}

// provider returns the ID of the one process that Terraform has running.
func (h *heldApply) provider() (pid int) {
	h.Helper()
	children, err := exec.CommandContext(h.Context(), "ps", "-A", "-o", "ppid=,pid=").Output()
	h.must(err)
	for line := range strings.Lines(string(children)) {
		var parent int
		if _, err := fmt.Sscan(line, &parent, &pid); err == nil && parent == h.terraform.Process.Pid {
			return pid
		}
	}
	h.Fatal("Terraform has no provider running")
	return 0
}

// hasExited is also true for a process that has exited and that no parent has collected, as happens in a container.
func (h *heldApply) hasExited(pid int) bool {
	state, err := exec.CommandContext(h.Context(), "ps", "-o", "stat=", "-p", strconv.Itoa(pid)).Output()
	return errors.As(err, new(*exec.ExitError)) || bytes.HasPrefix(bytes.TrimSpace(state), []byte("Z"))
}

// awaitHangUp waits until the provider has given up on its first write. Each write is held until
// then, so any that it starts afterwards is one that it should not have.
func (h *heldApply) awaitHangUp() {
	h.Helper()
	first := <-h.requests
	h.await("the provider to give up its write", func() bool { return first.Context().Err() != nil })
	h.release()
}

func (h *heldApply) leftSomeUnsent() {
	h.Helper()
	if sent := len(h.newWrites()); sent > heldCustomers/2 {
		h.Errorf("%d of %d writes were sent, which is more than were under way", sent, heldCustomers)
	}
}

func TestNoWriteStartsOnceTerraformIsGone(t *testing.T) {
	for name, test := range map[string]struct {
		logLevel string
		end      func(*os.Process) error
	}{
		"kill -9":             {"", (*os.Process).Kill},
		"kill -9 with TF_LOG": {"DEBUG", (*os.Process).Kill},
		"a closed terminal":   {"", signalGroup(syscall.SIGHUP)},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.setenv("TF_LOG=" + test.logLevel)
			apply := holdApply(w)
			provider := apply.provider()
			w.must(test.end(apply.terraform.Process))
			equal(t, "the apply failed", apply.terraform.Wait() != nil, true)
			apply.awaitHangUp()
			apply.await("the provider to exit", func() bool { return apply.hasExited(provider) })
			apply.leftSomeUnsent()
		})
	}
}

// Terraform dies of SIGHUP today. This shows what the provider does for one that lives through it.
func TestSIGHUPInterruptsTheProvider(t *testing.T) {
	apply := holdApply(newWorld(t))
	apply.must(syscall.Kill(apply.provider(), syscall.SIGHUP))
	apply.awaitHangUp()
	equal(t, "the apply failed", apply.terraform.Wait() != nil, true)
	contains(t, apply.output.String(), "interrupted")
	apply.leftSomeUnsent()
}

func TestAnApplyUnderNohupOutlivesItsTerminal(t *testing.T) {
	apply := holdApply(newWorld(t), "nohup")
	apply.must(signalGroup(syscall.SIGHUP)(apply.terraform.Process))
	apply.release()
	if err := apply.terraform.Wait(); err != nil {
		t.Fatalf("%v:\n%s", err, &apply.output)
	}
	apply.wrote(slices.Repeat([]string{"suspend"}, heldCustomers)...)
}
