package gapi

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"os"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/google"
)

const cloudPlatformScope = "https://www.googleapis.com/auth/cloud-platform"

// Credentials say who calls. With neither a key nor an access token,
// Application Default Credentials are searched for on first use.
type Credentials struct {
	Key         *Key
	AccessToken string
	// ServiceAccount, if set, is impersonated with the key or the token.
	ServiceAccount string
	// User is whom the service account acts as, by domain-wide delegation, on an API that needs a user.
	User string
}

// accessToken is a token, with what a message needs to say about its origin.
type accessToken struct {
	token *oauth2.Token
	// origin is empty for a bare access token and for the metadata server.
	origin keyFields
	// account is the service account that the token is for, or that signed for the user.
	account string
	// impersonated is true if the origin asks IAM to act as that account.
	impersonated bool
	quotaProject string
}

// fetch gets a new token. Every request goes through client. After a failure the
// result still says where the token was to come from, so that the error can explain it.
func (c Credentials) fetch(ctx context.Context, client *http.Client, scope string) (accessToken, error) {
	ctx = context.WithValue(ctx, oauth2.HTTPClient, client)
	callerScope, callerUser := scope, c.User
	if c.ServiceAccount != "" {
		callerScope, callerUser = cloudPlatformScope, ""
	}
	key, source, err := c.find(ctx, callerScope)
	result := accessToken{account: c.ServiceAccount, impersonated: c.ServiceAccount != ""}
	switch {
	case err != nil:
	case key != nil:
		result.origin, result.account = key.origin(), cmp.Or(c.ServiceAccount, key.impersonation().account, key.fields.ClientEmail)
		if c.ServiceAccount == "" {
			result.impersonated, result.quotaProject = key.fields.ImpersonationURL != "", key.fields.QuotaProjectID
		}
		source, err = key.tokenSource(ctx, client.Transport, callerScope, callerUser)
	case callerUser != "":
		err = cannotActAsUser()
	}
	if err == nil && c.ServiceAccount != "" {
		source, err = impersonation{account: c.ServiceAccount}.tokenSource(ctx, client.Transport, source, scope, c.User)
	}
	if err == nil {
		result.token, err = source.Token()
	}
	return result, err
}

func (k *Key) tokenSource(ctx context.Context, network http.RoundTripper, scope, user string) (oauth2.TokenSource, error) {
	// The library cannot be left to impersonate: it asks a file's source for the
	// API's scope, which IAM refuses, and it never signs for a user.
	if target := k.impersonation(); target.account != "" && (k.source != nil || user != "") {
		caller, err := k.caller()
		if err != nil {
			return nil, err
		}
		source, err := caller.tokenSource(ctx, network, cloudPlatformScope, "")
		if err != nil {
			return nil, err
		}
		return target.tokenSource(ctx, network, source, scope, user)
	}
	if user != "" && k.fields.Type != google.ServiceAccount {
		// The library would ignore the user, and call as someone else.
		return nil, cannotActAsUser()
	}
	credentials, err := google.CredentialsFromJSONWithTypeAndParams(
		ctx,
		k.json,
		k.fields.Type,
		google.CredentialsParams{Scopes: []string{scope}, Subject: user},
	)
	if err != nil {
		return nil, err
	}
	return credentials.TokenSource, nil
}

func cannotActAsUser() *Error {
	return &Error{
		Class: Fatal, Cause: "these credentials cannot act as impersonated_user_email",
		Remedy: "Only a service account can. Give its key in credentials, or name one other than the caller in impersonate_service_account. " +
			"If the credentials are already that user's own, remove impersonated_user_email.",
	}
}

// find returns a key, or else a token source: the given token's, or on Google
// Cloud the machine's own.
func (c Credentials) find(ctx context.Context, scope string) (*Key, oauth2.TokenSource, error) {
	const variable = "GOOGLE_APPLICATION_CREDENTIALS"
	switch path := os.Getenv(variable); {
	case c.AccessToken != "":
		return nil, oauth2.StaticTokenSource(&oauth2.Token{AccessToken: c.AccessToken}), nil
	case c.Key != nil:
		return c.Key, nil, nil
	case path != "":
		// The library would read this file too, but only if it is plain UTF-8.
		key, err := LoadKey(path)
		return key, nil, unusable(variable, err)
	}
	found, err := google.FindDefaultCredentials(ctx, scope)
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
	return key, nil, unusable("gcloud's application_default_credentials.json", err)
}

func unusable(name string, problem error) error {
	if problem == nil {
		return nil
	}
	return &Error{Class: Fatal, Cause: name + " is not usable", Remedy: fmt.Sprintf("The problem: %v.", problem)}
}
