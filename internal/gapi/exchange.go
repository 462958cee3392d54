package gapi

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

// exchange records a request and its reply as they were on the wire. Errors are
// built from it, because the libraries above flatten theirs into text that
// quotes the URL.
type exchange struct {
	secrets secrets

	method, host, path string
	status             int
	header             http.Header
	body               []byte
	err                error
}

type exchangeKey struct{}

func (e *exchange) begin(request *http.Request) {
	*e = exchange{
		secrets: append(e.secrets, request.URL.Query()[transferTokenParameter]...),
		method:  request.Method, host: request.URL.Host, path: redactPath(request.URL.EscapedPath()),
	}
}

func (e *exchange) statusOK() bool { return e.status >= 200 && e.status < 300 }

// succeeded is stricter than the generated clients, which take a proxy's page
// for success on calls that expect no reply.
func (e *exchange) succeeded() bool {
	body := bytes.TrimSpace(e.body)
	return e.err == nil && e.statusOK() && (len(body) == 0 || (body[0] == '{' && json.Valid(body)))
}

func (e *exchange) serverTime() time.Time {
	if date, err := http.ParseTime(e.header.Get("Date")); err == nil {
		return date.UTC()
	}
	return time.Now().UTC()
}

func (e *exchange) retryAfter() time.Duration {
	value := e.header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 31); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(value); err == nil {
		return date.Sub(e.serverTime())
	}
	return 0
}

// evidence says what was sent and what came of it, with no secret.
func (e *exchange) evidence(format string, args ...any) string {
	return fmt.Sprintf("%s %s%s: %s", e.method, e.host, e.path, e.secrets.redact(fmt.Sprintf(format, args...)))
}

// ReplyBody gives a Call's Send the bytes of the reply that it has just received. Only these show
// whether a number was zero or left out, because the generated types read both as zero.
func ReplyBody(ctx context.Context) []byte {
	if record, ok := ctx.Value(exchangeKey{}).(*exchange); ok {
		return record.body
	}
	return nil
}
