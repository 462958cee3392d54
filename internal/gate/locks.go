package gate

import (
	"context"
	"sync"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
)

// locks lets one goal at a time write to a customer or a purchase. Without
// them, two could each find a subscription missing, and both buy it.
type locks struct {
	mu     sync.Mutex
	owners table[string, *lock]
}

type lock struct {
	held chan struct{}
	// sentOnce tells whoever holds the lock next what must not be sent again.
	sentOnce reconcile.SentOnce
}

// take waits for the owner's lock, which the caller must release.
func (l *locks) take(ctx context.Context, owner string) (*lock, error) {
	l.mu.Lock()
	own := l.owners.first(owner, &lock{held: make(chan struct{}, 1), sentOnce: reconcile.SentOnce{}})
	l.mu.Unlock()
	select {
	case own.held <- struct{}{}:
		return own, nil
	case <-ctx.Done():
		return nil, &gapi.Error{Cause: "interrupted", Remedy: "Nothing was sent for it."}
	}
}

func (l *lock) release() { <-l.held }
