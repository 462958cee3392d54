package gapi

import (
	"net/url"
	"regexp"
	"strings"
)

const (
	redacted = "[redacted]"
	// A word that shares this many characters in a row with a secret is taken
	// for a piece of it: servers cut and re-encode what they echo.
	fragmentLength  = 16
	maxQuotedLength = 1000
)

var (
	tokenSegment = regexp.MustCompile(`/tokens/[^/:\s"]+`)
	longWord     = regexp.MustCompile(`[\w.~%+/=-]{16,}`)
	// Secrets that this call never held, by their shapes: private keys, access
	// tokens, refresh tokens, signed assertions and purchase tokens.
	secretShape = regexp.MustCompile(`(?s)-----BEGIN.*?(?:END[A-Z ]*-----|$)|ya29\.[\w.-]+|1//[\w-]{16,}|eyJ[\w-]+\.[\w.-]+|\w*\.AO-J1O[\w-]*`)
)

// secrets are the values that one call must keep out of its messages.
type secrets []string

func redactPath(path string) string {
	return tokenSegment.ReplaceAllString(path, "/tokens/"+redacted)
}

// redact makes text from outside the provider safe to show.
func (s secrets) redact(text string) string {
	for _, secret := range s {
		if secret == "" {
			continue
		}
		for _, spelling := range []string{secret, url.QueryEscape(secret), url.PathEscape(secret)} {
			text = replaceSecret(text, spelling)
		}
	}
	if len(text) > maxQuotedLength {
		text = strings.ToValidUTF8(text[:maxQuotedLength], "") + "…"
	}
	text = secretShape.ReplaceAllString(redactPath(text), redacted)
	return longWord.ReplaceAllStringFunc(text, func(word string) string {
		if s.overlap(word) {
			return redacted
		}
		return word
	})
}

// replaceSecret takes a short secret only as a whole word, so that the token
// "token" does not garble "purchaseTokenNotFound: no such tokens".
func replaceSecret(text, secret string) string {
	if len(secret) >= fragmentLength/2 {
		return strings.ReplaceAll(text, secret, redacted)
	}
	wholeWord := regexp.MustCompile(`(^|\W)` + regexp.QuoteMeta(strings.ToValidUTF8(secret, "")) + `(\W|$)`)
	return wholeWord.ReplaceAllString(text, "${1}"+redacted+"${2}")
}

func (s secrets) overlap(word string) bool {
	for _, secret := range s {
		for i := 0; i+fragmentLength <= len(word); i++ {
			if strings.Contains(secret, word[i:i+fragmentLength]) {
				return true
			}
		}
	}
	return false
}
