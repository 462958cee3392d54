package gapi

import (
	"bytes"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"golang.org/x/oauth2/google"
)

const newKeyRemedy = "Give the whole JSON file from IAM & Admin > Service Accounts > Keys in the Google Cloud console"

const googleUniverse = "googleapis.com"

var (
	quotableDomain = regexp.MustCompile(`^[a-z0-9-]{1,30}(\.[a-z0-9-]{1,30}){1,4}$`)
	// The address of a call to IAM: its root, the service account and the method.
	iamCall = regexp.MustCompile(`^(.*)/v1/projects/[^/]+/serviceAccounts/([^/:]+):(generateAccessToken|signJwt)$`)
)

// Key is a credentials file: a service account key, gcloud user credentials, a
// workload identity configuration, or one of these with a service account to
// impersonate.
type Key struct {
	json   []byte
	fields keyFields
	// source holds the credentials with which an impersonated_service_account file calls IAM.
	source *Key
}

type keyFields struct {
	Type           google.CredentialsType `json:"type"`
	ClientEmail    string                 `json:"client_email"`
	ClientID       string                 `json:"client_id"`
	ClientSecret   string                 `json:"client_secret"`
	PrivateKey     string                 `json:"private_key"`
	RefreshToken   string                 `json:"refresh_token"`
	QuotaProjectID string                 `json:"quota_project_id"`
	UniverseDomain string                 `json:"universe_domain"`
	Audience       string                 `json:"audience"`

	ImpersonationURL string           `json:"service_account_impersonation_url"`
	Delegates        []string         `json:"delegates"`
	Source           *json.RawMessage `json:"source_credentials"`

	// Only an OAuth client file has one of these.
	Installed *struct{} `json:"installed"`
	Web       *struct{} `json:"web"`
}

func parseKey(data []byte) (*Key, error) {
	key := &Key{json: data}
	if err := json.Unmarshal(data, &key.fields); err != nil {
		return nil, fmt.Errorf("%s. %s", describeBadJSON(data, err), newKeyRemedy)
	}
	fields := key.fields
	otherTypes := []google.CredentialsType{google.AuthorizedUser, google.ExternalAccount, google.ExternalAccountAuthorizedUser}
	switch {
	case fields.Installed != nil || fields.Web != nil:
		return nil, errors.New("it is an OAuth client file, which identifies an app and grants nothing. " + newKeyRemedy)
	case fields.UniverseDomain != "" && fields.UniverseDomain != googleUniverse:
		return nil, wrongUniverse(fields.UniverseDomain)
	case fields.Type == google.ImpersonatedServiceAccount:
		return withSource(key)
	case slices.Contains(otherTypes, fields.Type):
	case fields.Type != google.ServiceAccount:
		return nil, errors.New(`its "type" is missing, or is no kind of Google credentials. ` + newKeyRemedy)
	case fields.ClientEmail == "":
		return nil, errors.New(`the key has no "client_email". ` + newKeyRemedy)
	case !isPrivateKey(fields.PrivateKey):
		return nil, errors.New(`its "private_key" is missing, cut short or damaged. ` + newKeyRemedy)
	}
	return key, nil
}

// describeBadJSON leaves the decoder's own message out, because it quotes the input.
func describeBadJSON(data []byte, err error) string {
	if errors.Is(json.NewDecoder(bytes.NewReader(data)).Decode(new(json.RawMessage)), io.ErrUnexpectedEOF) {
		return "the key is cut short: its JSON ends early"
	}
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok || syntax.Offset == 0 {
		return "the key is not valid JSON for credentials: a field has the wrong type, such as a number without quotes"
	}
	before, culprit := bytes.TrimSpace(data[:syntax.Offset-1]), data[syntax.Offset-1]
	problem := "was changed when it was pasted, or is followed by something that is not JSON"
	switch {
	case culprit == '\n' || culprit == '\r':
		problem = `breaks inside a value, where the file has \n. echo can do that: write it with printf '%s'`
	case culprit == '}' && bytes.HasSuffix(before, []byte(",")):
		problem = "ends in a comma that must be removed"
	}
	return fmt.Sprintf("the key is not valid JSON: line %d %s", 1+bytes.Count(before, []byte("\n")), problem)
}

func wrongUniverse(domain string) error {
	if !quotableDomain.MatchString(domain) {
		domain = "not " + googleUniverse
	}
	return fmt.Errorf(`its "universe_domain" is %s, and Play and the Reseller API exist only in %s. `+
		"Use credentials from a project in the public Google Cloud", domain, googleUniverse)
}

func withSource(key *Key) (*Key, error) {
	const remedy = "Write it again with `gcloud auth application-default login --impersonate-service-account`"
	switch {
	case key.fields.Source == nil:
		return nil, errors.New(`the file has no "source_credentials". ` + remedy)
	case !iamCall.MatchString(key.fields.ImpersonationURL):
		return nil, errors.New(`its "service_account_impersonation_url" names no service account. ` + remedy)
	}
	var err error
	key.source, err = parseKey(*key.fields.Source)
	if err != nil {
		return nil, fmt.Errorf(`in "source_credentials", %w`, err)
	}
	return key, nil
}

// origin returns the credentials that the first token comes from.
func (k *Key) origin() keyFields {
	if k.source != nil {
		return k.source.origin()
	}
	return k.fields
}

func isPrivateKey(text string) bool {
	block, _ := pem.Decode([]byte(text))
	if block == nil {
		return false
	}
	_, pkcs8Err := x509.ParsePKCS8PrivateKey(block.Bytes)
	_, pkcs1Err := x509.ParsePKCS1PrivateKey(block.Bytes)
	return pkcs8Err == nil || pkcs1Err == nil
}
