package gapi

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"
)

// tokenCache holds one API's access token and renews it when it runs out.
type tokenCache struct {
	config      Config
	credentials Credentials
	scope       string
	network     *network

	// lock is a channel, and not a mutex, so that Ctrl-C can end the wait for it.
	lock    chan struct{}
	current atomic.Pointer[accessToken]
	// refusal is kept, so that a thousand resources do not each ask again.
	refusal *Error
}

func newTokenCache(config Config, api API, network *network) *tokenCache {
	credentials := config.Credentials
	if !api.Delegated {
		credentials.User = ""
	}
	return &tokenCache{config: config, credentials: credentials, scope: api.Scope, network: network, lock: make(chan struct{}, 1)}
}

func (c *tokenCache) get(ctx context.Context) (*accessToken, error) {
	select {
	case c.lock <- struct{}{}:
		defer func() { <-c.lock }()
	case <-ctx.Done():
		return nil, Interrupted()
	}
	if current := c.current.Load(); current != nil && current.token.Valid() {
		return current, nil
	}
	if c.refusal != nil {
		return nil, c.refusal
	}

	transport := &tokenTransport{ctx: ctx, network: c.network, record: &exchange{secrets: secrets{c.credentials.AccessToken}}}
	fetched, err := c.credentials.fetch(ctx, withoutRedirects(transport), c.scope)
	if err == nil && fetched.token.AccessToken == "" {
		err = errors.New("the reply holds no access token")
	}
	switch {
	case ctx.Err() != nil:
		return nil, Interrupted()
	case err != nil:
		failure := c.explain(transport, fetched, err)
		if failure.Class == Fatal {
			c.refusal = failure
		}
		return nil, failure
	}
	c.current.Store(&fetched)
	return &fetched, nil
}

// principal names whom Google sees calling, as far as the provider can tell.
func (c *tokenCache) principal() string {
	var account string
	if current := c.current.Load(); current != nil {
		account = current.account
	}
	return cmp.Or(c.credentials.User, c.credentials.ServiceAccount, account, "the account behind the credentials")
}
