package gapi

import (
	"context"
	"fmt"
	"net/http"
	"os"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/google"
	"google.golang.org/api/impersonate"
	"google.golang.org/api/option"
)

const cloudPlatformScope = "https://www.googleapis.com/auth/cloud-platform"

// Credentials say who calls. With neither a key nor an access token,
// Application Default Credentials are searched for on first use.
type Credentials struct {
	Key         *Key
	AccessToken string
	// ServiceAccount, if set, is impersonated with the key or the token.
	ServiceAccount string
	// User is acted as, by domain-wide delegation, on an API that takes it.
	User string
}

// grant is an access token, with what a message needs to say about its origin.
type grant struct {
	token *oauth2.Token
	// key is empty for a bare access token and for the metadata server.
	key          keyFields
	quotaProject string
}

// fetch gets a new token. Every request goes through client. The grant comes
// back on failure too, to explain it.
func (c Credentials) fetch(ctx context.Context, client *http.Client, scope string) (grant, error) {
	ctx = context.WithValue(ctx, oauth2.HTTPClient, client)
	params := google.CredentialsParams{Scopes: []string{scope}, Subject: c.User}
	if c.ServiceAccount != "" {
		params = google.CredentialsParams{Scopes: []string{cloudPlatformScope}}
	}
	source, key, err := c.source(ctx, params)
	result := grant{key: key}
	if err != nil {
		return result, err
	}

	switch {
	case c.ServiceAccount != "":
		authorized := withoutRedirects(&iamTransport{signed: &oauth2.Transport{Source: source, Base: client.Transport}, plain: client.Transport})
		config := impersonate.CredentialsConfig{TargetPrincipal: c.ServiceAccount, Scopes: []string{scope}, Subject: c.User}
		if source, err = impersonate.CredentialsTokenSource(ctx, config, option.WithHTTPClient(authorized)); err != nil {
			return result, err
		}
	case c.User != "" && key.Type != google.ServiceAccount:
		// The libraries would ignore the user, and call as someone else.
		return result, &Error{
			Class: Fatal, Cause: "these credentials cannot act as impersonated_user_email",
			Remedy: "Only a service account can. Give its key in credentials, or name it in impersonate_service_account. " +
				"If the credentials are already that user's own, remove impersonated_user_email.",
		}
	default:
		result.quotaProject = key.QuotaProjectID
	}
	result.token, err = source.Token()
	return result, err
}

func (c Credentials) source(ctx context.Context, params google.CredentialsParams) (oauth2.TokenSource, keyFields, error) {
	if c.AccessToken != "" {
		return oauth2.StaticTokenSource(&oauth2.Token{AccessToken: c.AccessToken}), keyFields{}, nil
	}
	key := c.Key
	if key == nil {
		var metadataServer oauth2.TokenSource
		var err error
		if key, metadataServer, err = findDefault(ctx, params); key == nil {
			return metadataServer, keyFields{}, err
		}
	}
	credentials, err := google.CredentialsFromJSONWithTypeAndParams(ctx, key.json, key.fields.Type, params)
	if err != nil {
		return nil, key.fields, err
	}
	return credentials.TokenSource, key.fields, nil
}

// findDefault returns a key, or on Google Cloud the machine's own token source.
func findDefault(ctx context.Context, params google.CredentialsParams) (*Key, oauth2.TokenSource, error) {
	const variable = "GOOGLE_APPLICATION_CREDENTIALS"
	// The library would read this file too, but only if it is plain UTF-8.
	if path := os.Getenv(variable); path != "" {
		key, err := LoadKey(path)
		if err != nil {
			return nil, nil, &Error{Class: Fatal, Cause: variable + " is not usable", Remedy: fmt.Sprintf("The problem: %v.", err)}
		}
		return key, nil, nil
	}
	found, err := google.FindDefaultCredentialsWithParams(ctx, params)
	if err != nil {
		return nil, nil, &Error{
			Class: Fatal, Cause: "no credentials were found", Evidence: secrets{}.redact(err.Error()),
			Remedy: "Set credentials in the provider block or GOOGLESUBS_CREDENTIALS to a service account key, " +
				"or run `gcloud auth application-default login`. To use the emulator, set GOOGLESUBS_EMULATOR_HOST.",
		}
	}
	if found.JSON == nil {
		return nil, found.TokenSource, nil
	}
	key, err := parseKey(found.JSON)
	return key, nil, err
}

// iamTransport shows the caller's own token to IAM alone. The impersonate
// package uses one client for IAM and for the token endpoint.
type iamTransport struct{ signed, plain http.RoundTripper }

func (t *iamTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	if request.URL.Host == "iamcredentials.googleapis.com" {
		return t.signed.RoundTrip(request)
	}
	return t.plain.RoundTrip(request)
}
