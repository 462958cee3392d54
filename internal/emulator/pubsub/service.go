// Package pubsub plays a Pub/Sub push subscription: it posts messages to one
// receiver, with a signed token, until each is acknowledged.
package pubsub

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"
	"sync"
	"time"
)

const (
	// maxWaiting and maxListed bound the memory that a receiver can cost.
	maxWaiting = 100_000
	maxListed  = 10_000
	// holdBack is how long a message waits for another to overtake it.
	holdBack = time.Second
)

// Switches make deliveries as untidy as Pub/Sub's can be.
type Switches struct {
	// DuplicateNotifications delivers each message twice, under one ID.
	DuplicateNotifications bool `json:"duplicate_notifications,omitempty"`
	// ReorderNotifications swaps each pair of messages.
	ReorderNotifications bool `json:"reorder_notifications,omitempty"`
}

// Message is one that was published, and what has become of it.
type Message struct {
	ID           string          `json:"message_id"`
	PublishTime  time.Time       `json:"publish_time"`
	Data         json.RawMessage `json:"data"`
	Attempts     int             `json:"attempts"`
	Acknowledged bool            `json:"acknowledged"`
	// LastError says why the latest attempt failed, if it did.
	LastError string `json:"last_error,omitempty"`

	// deliveries is how many acknowledgements are still wanted.
	deliveries int
	// heldUntil is set while a later message may overtake this one.
	heldUntil time.Time
}

// Log is the messages in the order of delivery, those that still wait last.
type Log struct {
	Waiting int `json:"waiting"`
	// Dropped counts the messages that found the queue full.
	Dropped  int       `json:"dropped"`
	Messages []Message `json:"notifications"`
}

// Service is the subscription, and the keys that its tokens are signed with.
// It has its own lock, so that a slow receiver holds up nothing else.
type Service struct {
	signer func() (*signer, error)

	mu      sync.Mutex
	waiting []*Message
	done    []*Message
	dropped int
	lastID  int64
	// changed is closed, and replaced, whenever the queue changes.
	changed chan struct{}
}

// New returns a subscription with no messages.
func New() *Service {
	// A receiver that remembers IDs must not take those of a new run for duplicates.
	return &Service{signer: sync.OnceValues(newSigner), lastID: time.Now().UnixMicro(), changed: make(chan struct{})}
}

// Room is how many more messages can wait.
func (s *Service) Room() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return maxWaiting - len(s.waiting)
}

// Drop counts messages that there was no room for.
func (s *Service) Drop(count int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.dropped += count
}

// Publish queues a message, or drops it if there is no room.
func (s *Service) Publish(data json.RawMessage, switches Switches) {
	s.mu.Lock()
	defer s.mu.Unlock()
	place, now := len(s.waiting), time.Now().UTC()
	if place == maxWaiting {
		s.dropped++
		return
	}
	s.lastID++
	message := &Message{ID: strconv.FormatInt(s.lastID, 10), PublishTime: now.Truncate(time.Millisecond), Data: data, deliveries: 1}
	if switches.DuplicateNotifications {
		message.deliveries = 2
	}
	switch {
	case !switches.ReorderNotifications:
	case place > 0 && !s.waiting[place-1].heldUntil.IsZero():
		place--
		s.waiting[place].heldUntil = time.Time{}
	default:
		message.heldUntil = now.Add(holdBack)
	}
	s.waiting = slices.Insert(s.waiting, place, message)
	s.announce()
}

// MoveBack makes the messages that wait older. moveData does so for the times in their data.
func (s *Service) MoveBack(by time.Duration, moveData func(json.RawMessage, time.Duration) json.RawMessage) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, message := range s.waiting {
		message.PublishTime, message.Data = message.PublishTime.Add(-by), moveData(message.Data, by)
	}
}

// Clear forgets every message, also those that wait.
func (s *Service) Clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.waiting, s.done, s.dropped = nil, nil, 0
	s.announce()
}

func (s *Service) announce() {
	close(s.changed)
	s.changed = make(chan struct{})
}

// Log returns a snapshot.
func (s *Service) Log() Log {
	s.mu.Lock()
	defer s.mu.Unlock()
	log := Log{Waiting: len(s.waiting), Dropped: s.dropped, Messages: []Message{}}
	for _, message := range slices.Concat(s.done, s.waiting) {
		log.Messages = append(log.Messages, *message)
	}
	return log
}

// Wait returns once no message waits, or the context ends.
func (s *Service) Wait(ctx context.Context) {
	for {
		s.mu.Lock()
		idle, changed := len(s.waiting) == 0, s.changed
		s.mu.Unlock()
		if idle || !pause(ctx, changed, nil) {
			return
		}
	}
}

// next waits for a message that is ready to go. It returns nil once the context has ended.
func (s *Service) next(ctx context.Context) *Message {
	for ctx.Err() == nil {
		var released <-chan time.Time
		s.mu.Lock()
		if len(s.waiting) > 0 {
			first := s.waiting[0]
			if !first.heldUntil.After(time.Now()) {
				first.heldUntil = time.Time{}
				s.mu.Unlock()
				return first
			}
			released = time.After(time.Until(first.heldUntil))
		}
		changed := s.changed
		s.mu.Unlock()
		pause(ctx, changed, released)
	}
	return nil
}

// snapshot copies a message, which MoveBack may change while it is being pushed.
func (s *Service) snapshot(message *Message) Message {
	s.mu.Lock()
	defer s.mu.Unlock()
	return *message
}

// recordAttempt records how an attempt went.
func (s *Service) recordAttempt(message *Message, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	message.Attempts++
	if err != nil {
		message.LastError = err.Error()
		return
	}
	message.Acknowledged, message.LastError = true, ""
	// The queue may have been cleared in the meantime.
	message.deliveries--
	if message.deliveries == 0 && len(s.waiting) > 0 && s.waiting[0] == message {
		s.waiting, s.done = s.waiting[1:], append(s.done[max(len(s.done)+1-maxListed, 0):], message)
		s.announce()
	}
}

// pause waits for either channel, and reports false if the context ends first.
func pause(ctx context.Context, changed <-chan struct{}, timer <-chan time.Time) bool {
	select {
	case <-changed:
	case <-timer:
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
