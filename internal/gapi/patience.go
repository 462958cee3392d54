package gapi

import (
	"context"
	"fmt"
	"time"

	"github.com/cenkalti/backoff/v5"
)

// Patience is the time that one operation may spend on trying again. It never
// cuts a request short, since that would turn a slow write into an uncertain one.
type Patience struct {
	timeout  time.Duration
	deadline time.Time
	backoff  *backoff.ExponentialBackOff
}

type patienceKey struct{}

// WithPatience starts an operation. One that runs inside another ends no later
// than the outer one.
func WithPatience(ctx context.Context, timeout time.Duration) (context.Context, *Patience) {
	patience := &Patience{
		timeout:  timeout,
		deadline: time.Now().Add(timeout),
		backoff: &backoff.ExponentialBackOff{
			InitialInterval: 200 * time.Millisecond, RandomizationFactor: 0.5, Multiplier: 2, MaxInterval: 20 * time.Second,
		},
	}
	if outer, ok := ctx.Value(patienceKey{}).(*Patience); ok && outer.deadline.Before(patience.deadline) {
		patience.timeout, patience.deadline = outer.timeout, outer.deadline
	}
	return context.WithValue(ctx, patienceKey{}, patience), patience
}

// Wait pauses after the given attempt failed with cause. It returns nil if there
// may be another attempt, and otherwise the error to end with.
func (p *Patience) Wait(ctx context.Context, cause error, attempt int) error {
	failure := *AsError(cause)
	remaining := time.Until(p.deadline)
	switch {
	case failure.maxAttempts > 0 && attempt >= failure.maxAttempts:
		return cause
	case remaining <= 0:
		failure.Evidence += fmt.Sprintf("\n\nGave up at retry_timeout (%s).", p.timeout)
		return &failure
	case failure.retryAfter > remaining:
		failure.Evidence += fmt.Sprintf("\n\nGoogle asks for a wait of %s, which ends after retry_timeout (%s).", failure.retryAfter, p.timeout)
		return &failure
	}
	if sleep(ctx, min(failure.retryAfter+p.backoff.NextBackOff(), remaining)) != nil {
		return interrupted()
	}
	return nil
}

// Progress makes the next pause short again, after something has worked.
func (p *Patience) Progress() { p.backoff.Reset() }

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-time.After(pause):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

type attemptKey struct{}

// WithAttempt numbers a request in the log.
func WithAttempt(ctx context.Context, attempt int) context.Context {
	return context.WithValue(ctx, attemptKey{}, attempt)
}

func attemptOf(ctx context.Context) int {
	attempt, _ := ctx.Value(attemptKey{}).(int)
	return max(attempt, 1)
}
