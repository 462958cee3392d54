package gapi

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"terraform-provider-googlesubs/internal/input"
)

// MaxKeyBytes is about a hundred times the size of a service account key.
const MaxKeyBytes = 256 << 10

// A secret store, a pipeline and Terraform may each wrap a key once more, in base64 or in quotes.
const maxWrappings = 5

var (
	errKeyTooLarge = fmt.Errorf("it is larger than %d KiB, and a key is about 2 KiB. %s", MaxKeyBytes>>10, newKeyRemedy)
	// Only text of this shape is quoted in an error. Anything else might be a
	// piece of a key.
	quotablePath = regexp.MustCompile(`(?i)^[^{}"\n]{1,200}\.(json|p12|pem|key|txt)$`)

	// What a wiki or a chat leaves around a pasted key: comment lines above it, and a code fence.
	pastedMargins = regexp.MustCompile("^(?:(?:#|//|```)[^\n]*\n\\s*)+|\\s*```$")
	objectStart   = regexp.MustCompile(`^\{\s*"`)
	// The inside of a JSON string that holds an object.
	escapedObjectStart = regexp.MustCompile(`^\{(?:\s|\\+[nrt])*\\+"`)
)

// LoadKey reads a key given as JSON or as a path. The JSON may be wrapped in
// base64, in a JSON string or in quotes. Its errors never quote any of a key.
func LoadKey(text string) (*Key, error) {
	if len(text) > MaxKeyBytes {
		return nil, errKeyTooLarge
	}
	text = input.Trim(text)
	if strings.HasPrefix(unquote(text), "-----BEGIN") {
		return nil, errors.New("it is a bare private key. " + newKeyRemedy)
	}
	data, isInline := keyJSON([]byte(text))
	if !isInline {
		file, err := readKeyFile(unquote(text))
		if err != nil {
			return nil, err
		}
		if input.Trim(string(file)) == "" {
			return nil, errors.New("the file is empty; if a pipeline writes it, check that its secret is set. " + newKeyRemedy)
		}
		data, isInline = keyJSON(file)
		if !isInline {
			return nil, errors.New("the file is not JSON. " + newKeyRemedy)
		}
	}
	return parseKey(data)
}

// keyJSON unwraps data until it starts like a JSON object.
func keyJSON(data []byte) ([]byte, bool) {
	decodedBase64 := false
	for range maxWrappings + 1 {
		decoded, err := input.DecodeJSONFile(data)
		text := pastedMargins.ReplaceAllString(input.Trim(string(decoded)), "")
		var inner string
		switch {
		case err != nil || text == "":
			return nil, false
		case escapedObjectStart.MatchString(text):
			if json.Unmarshal([]byte(`"`+text+`"`), &inner) != nil {
				return []byte(text), true
			}
		case text[0] == '{':
			// A path read as base64 may start with a brace by chance.
			return []byte(text), !decodedBase64 || objectStart.MatchString(text)
		case text[0] == '"' || text[0] == '\'':
			if json.Unmarshal([]byte(text), &inner) != nil {
				inner = strings.TrimSuffix(text[1:], text[:1])
			}
		default:
			inner, decodedBase64 = fromBase64(text), true
		}
		data = []byte(inner)
	}
	return nil, false
}

func fromBase64(text string) string {
	encoded := strings.NewReplacer("-", "+", "_", "/", "=", "").Replace(strings.Join(strings.Fields(text), ""))
	// The error is not needed: a key that is cut short still decodes up to the
	// cut, and is then reported as that.
	decoded, _ := base64.RawStdEncoding.DecodeString(encoded)
	return string(decoded)
}

// unquote drops the quotes that Windows' "Copy as path" and env files leave on.
func unquote(text string) string {
	if len(text) > 2 && (text[0] == '"' || text[0] == '\'') && text[len(text)-1] == text[0] {
		return text[1 : len(text)-1]
	}
	return text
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
