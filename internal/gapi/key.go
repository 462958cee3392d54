package gapi

import (
	"bytes"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/oauth2/google"

	"terraform-provider-googlesubs/internal/input"
)

// MaxKeyBytes is about a hundred times the size of a service account key.
const MaxKeyBytes = 256 << 10

const newKeyRemedy = "Give the whole JSON file from IAM & Admin > Service Accounts > Keys in the Google Cloud console"

var (
	errKeyTooLarge = fmt.Errorf("it is larger than %d KiB, and a key is about 2 KiB. %s", MaxKeyBytes>>10, newKeyRemedy)
	// Only text of this shape is quoted in an error. Anything else might be a
	// piece of a key.
	quotablePath = regexp.MustCompile(`(?i)^[^{}"\n]{1,200}\.(json|p12|pem|key|txt)$`)
)

// Key is a credentials file: a service account key, gcloud user credentials or
// a workload identity configuration.
type Key struct {
	json   []byte
	fields keyFields
}

type keyFields struct {
	Type           google.CredentialsType `json:"type"`
	ClientEmail    string                 `json:"client_email"`
	ClientID       string                 `json:"client_id"`
	ClientSecret   string                 `json:"client_secret"`
	PrivateKey     string                 `json:"private_key"`
	RefreshToken   string                 `json:"refresh_token"`
	QuotaProjectID string                 `json:"quota_project_id"`
	// Only an OAuth client file has one of these.
	Installed *struct{} `json:"installed"`
	Web       *struct{} `json:"web"`
}

// LoadKey reads a key given as JSON, as base64 of it, or as a path. Its errors
// never quote any of a key.
func LoadKey(text string) (*Key, error) {
	if len(text) > MaxKeyBytes {
		return nil, errKeyTooLarge
	}
	text = input.Trim(text)
	if strings.HasPrefix(text, "-----BEGIN") {
		return nil, errors.New("it is a bare private key. " + newKeyRemedy)
	}
	data, isInline := keyJSON([]byte(text))
	if !isInline {
		file, err := readKeyFile(text)
		if err != nil {
			return nil, err
		}
		if data, isInline = keyJSON(file); !isInline {
			return nil, errors.New("the file is not JSON. " + newKeyRemedy)
		}
	}
	return parseKey(data)
}

// keyJSON unwraps data until it starts like a JSON object.
func keyJSON(data []byte) ([]byte, bool) {
	asObject := func(data []byte) ([]byte, bool) {
		decoded, err := input.DecodeJSONFile(data)
		decoded = []byte(input.Trim(string(decoded)))
		return decoded, err == nil && bytes.HasPrefix(decoded, []byte("{"))
	}
	text, isObject := asObject(data)
	if isObject {
		return text, true
	}
	encoded := strings.NewReplacer("-", "+", "_", "/", "=", "").Replace(strings.Join(strings.Fields(string(text)), ""))
	// The error is not needed: a key that is cut short still decodes up to the
	// cut, and is then reported as that.
	decoded, _ := base64.RawStdEncoding.DecodeString(encoded)
	text, isObject = asObject(decoded)
	return text, isObject && bytes.HasPrefix(bytes.TrimSpace(text[1:]), []byte(`"`))
}

func readKeyFile(path string) ([]byte, error) {
	name := "the path"
	if quotablePath.MatchString(path) {
		name = path
	}
	if strings.HasPrefix(path, "~/") || strings.HasPrefix(path, `~\`) {
		home, err := os.UserHomeDir()
		if err != nil {
			return nil, fmt.Errorf("~ cannot be expanded: %w. Give the full path", err)
		}
		path = filepath.Join(home, path[2:])
	}

	var data []byte
	file, err := os.Open(path) //nolint:gosec // The user names the file.
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(file, MaxKeyBytes+1))
		_ = file.Close() // Only the read can lose data.
	}
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = withPath.Err
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("it is not key JSON, and no file exists at %s. A relative path starts at the folder where terraform runs", name)
	case err != nil:
		return nil, fmt.Errorf("it is not key JSON, and no file can be read at %s: %w", name, err)
	case len(data) > MaxKeyBytes:
		return nil, errKeyTooLarge
	}
	return data, nil
}

func parseKey(data []byte) (*Key, error) {
	key := &Key{json: data}
	// The decoder's own message is left out, because it quotes the input.
	if err := json.Unmarshal(data, &key.fields); err != nil {
		if errors.Is(json.NewDecoder(bytes.NewReader(data)).Decode(new(json.RawMessage)), io.ErrUnexpectedEOF) {
			return nil, errors.New("the key is cut short: its JSON ends early. " + newKeyRemedy)
		}
		return nil, errors.New("the key is not valid JSON; it may have been cut short, or changed when it was pasted. " + newKeyRemedy)
	}
	fields := key.fields
	otherTypes := []google.CredentialsType{
		google.AuthorizedUser, google.ExternalAccount, google.ExternalAccountAuthorizedUser, google.ImpersonatedServiceAccount,
	}
	switch {
	case fields.Installed != nil || fields.Web != nil:
		return nil, errors.New("it is an OAuth client file, which identifies an app and grants nothing. " + newKeyRemedy)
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

func isPrivateKey(text string) bool {
	block, _ := pem.Decode([]byte(text))
	if block == nil {
		return false
	}
	_, pkcs8Err := x509.ParsePKCS8PrivateKey(block.Bytes)
	_, pkcs1Err := x509.ParsePKCS1PrivateKey(block.Bytes)
	return pkcs8Err == nil || pkcs1Err == nil
}
