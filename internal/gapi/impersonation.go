package gapi

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"path"

	"golang.org/x/oauth2"
	"google.golang.org/api/impersonate"
	"google.golang.org/api/option"
)

// impersonation is a service account that IAM is asked to act as.
type impersonation struct {
	account   string
	delegates []string
	// root replaces IAM's own address, if a credentials file gives one.
	root string
}

// impersonation returns the one that the file asks for, or the zero value.
func (k *Key) impersonation() impersonation {
	match := iamCall.FindStringSubmatch(k.fields.ImpersonationURL)
	if match == nil {
		return impersonation{}
	}
	target := impersonation{root: match[1], account: match[2]}
	if unescaped, err := url.PathUnescape(target.account); err == nil {
		target.account = unescaped
	}
	for _, delegate := range k.fields.Delegates {
		// A file may give full resource names, and the library adds their prefix itself.
		target.delegates = append(target.delegates, path.Base(delegate))
	}
	return target
}

// caller returns the file's credentials without its impersonation.
func (k *Key) caller() (*Key, error) {
	if k.source != nil {
		return k.source, nil
	}
	// A map keeps the fields that only the library knows.
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(k.json, &fields); err != nil {
		return nil, err
	}
	delete(fields, "service_account_impersonation_url")
	data, err := json.Marshal(fields)
	caller := &Key{json: data, fields: k.fields}
	caller.fields.ImpersonationURL = ""
	return caller, err
}

// tokenSource gives tokens for the account, or for a user that it signs for.
func (i impersonation) tokenSource(
	ctx context.Context,
	network http.RoundTripper,
	caller oauth2.TokenSource,
	scope, user string,
) (oauth2.TokenSource, error) {
	client := withoutRedirects(&iamTransport{root: i.root, signed: &oauth2.Transport{Source: caller, Base: network}, plain: network})
	config := impersonate.CredentialsConfig{TargetPrincipal: i.account, Delegates: i.delegates, Scopes: []string{scope}, Subject: user}
	return impersonate.CredentialsTokenSource(ctx, config, option.WithHTTPClient(client))
}

// iamTransport sends the caller's own token to IAM and to nobody else. It has to choose,
// because the impersonate package uses one client for IAM and for the token endpoint, at fixed hosts.
type iamTransport struct {
	root          string
	signed, plain http.RoundTripper
}

func (t *iamTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	if request.URL.Host != "iamcredentials.googleapis.com" {
		return t.plain.RoundTrip(request)
	}
	if t.root != "" {
		address, err := url.Parse(t.root + request.URL.EscapedPath())
		if err != nil {
			return nil, err
		}
		request = request.Clone(request.Context())
		request.URL, request.Host = address, ""
	}
	return t.signed.RoundTrip(request)
}
