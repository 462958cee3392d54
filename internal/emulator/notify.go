package emulator

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
	"terraform-provider-googlesubs/internal/emulator/play"
	"terraform-provider-googlesubs/internal/emulator/pubsub"
)

// clockCheck is how often the emulator looks for renewals and expiries that the running clock has reached.
const clockCheck = 100 * time.Millisecond

// Receiver is where notifications are pushed.
type Receiver = pubsub.Receiver

// Notify pushes Play's notifications of all that happens from now on, until the
// context ends. It returns at once, and can be called only once.
func (e *Emulator) Notify(ctx context.Context, receiver Receiver) error {
	if err := receiver.Check(); err != nil {
		return err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.notifying {
		return errors.New("the emulator already has a receiver")
	}
	e.notifying = true
	e.state.play.Listen(e.state.now())
	go e.pubsub.Deliver(ctx, receiver)
	go e.watchClock(ctx)
	return nil
}

func (e *Emulator) watchClock(ctx context.Context) {
	ticks := time.Tick(clockCheck)
	for {
		select {
		case <-ticks:
			e.locked(e.publish)
		case <-ctx.Done():
			return
		}
	}
}

// publish queues a notification for each event since it last ran. The caller holds the lock.
func (e *Emulator) publish() {
	if !e.notifying {
		return
	}
	notifications, dropped := e.state.play.TakeNotifications(e.state.now(), e.pubsub.Room())
	e.pubsub.Drop(dropped)
	for _, notification := range notifications {
		e.publishOne(notification)
	}
}

func (e *Emulator) publishOne(notification play.Notification) {
	data, _ := json.Marshal(notification) //nolint:errchkjson // Every field can be encoded.
	e.pubsub.Publish(data, e.state.switches.NotificationSwitches)
}

func notificationMovedBack(data json.RawMessage, by time.Duration) json.RawMessage {
	var notification play.Notification
	_ = json.Unmarshal(data, &notification) // publishOne encoded it.
	notification.EventTimeMillis -= by.Milliseconds()
	data, _ = json.Marshal(notification) //nolint:errchkjson // Every field can be encoded.
	return data
}

// withReceiver guards the control requests that are about notifications.
func (e *Emulator) withReceiver(handler func(*http.Request) api.Reply) func(*http.Request) api.Reply {
	return func(r *http.Request) api.Reply {
		var notifying bool
		e.locked(func() {
			notifying = e.notifying
			e.publish()
		})
		if !notifying {
			return api.Invalid("the emulator sends no notifications; start it with -notify URL")
		}
		return handler(r)
	}
}

func (e *Emulator) listNotifications(r *http.Request) api.Reply {
	if text := r.URL.Query().Get("wait"); text != "" {
		var wait Duration
		if err := wait.UnmarshalText([]byte(text)); err != nil {
			return api.Invalid("wait: " + err.Error())
		}
		ctx, cancel := context.WithTimeout(r.Context(), time.Duration(wait))
		defer cancel()
		e.pubsub.Wait(ctx)
	}
	return api.Respond(http.StatusOK, e.pubsub.Log())
}

func (e *Emulator) clearNotifications(*http.Request) api.Reply {
	e.pubsub.Clear()
	return api.NoContent
}

// sendTest stands for the test button in Play Console.
func (e *Emulator) sendTest(r *http.Request) api.Reply {
	var body struct {
		PackageName string `json:"package_name"`
	}
	if err := readControlBody(r.Body, &body); err != nil {
		return outcome(err)
	}
	if api.Trim(body.PackageName) == "" {
		return api.Invalid(`give the app, as in {"package_name": "com.example.app"}`)
	}
	e.locked(func() { e.publishOne(play.ConsoleTest(api.Trim(body.PackageName), e.state.now())) })
	return api.NoContent
}
