package gapi

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
)

// proxyRefusal is a proxy's answer to CONNECT. The request itself never left.
type proxyRefusal struct {
	host   string
	status int
}

func (r *proxyRefusal) Error() string {
	return fmt.Sprintf("the proxy at %s answered CONNECT with HTTP %d", r.host, r.status)
}

// checkProxyReply keeps the status, which net/http would reduce to its text.
func checkProxyReply(_ context.Context, proxy *url.URL, _ *http.Request, reply *http.Response) error {
	if reply.StatusCode == http.StatusOK {
		return nil
	}
	return &proxyRefusal{proxy.Host, reply.StatusCode}
}

func (r *proxyRefusal) explain(evidence string) *Error {
	switch {
	case r.status == http.StatusProxyAuthRequired:
		return &Error{
			Class:    Fatal,
			Cause:    "the proxy asks for a login",
			Evidence: evidence,
			Remedy: "Give a user and password that it accepts in HTTPS_PROXY, as in http://user:password@" + r.host +
				", with special characters percent-encoded. " +
				"Only Basic authentication is sent: for NTLM or Kerberos, point HTTPS_PROXY at a local relay.",
		}
	case isTemporary(r.status):
		return &Error{
			Class: Busy, Cause: "the proxy cannot reach Google", Evidence: evidence,
			Remedy: "Run again later, or check the proxy in HTTPS_PROXY.",
		}
	}
	return &Error{
		Class: Fatal, Cause: "the proxy refuses the connection", Evidence: evidence,
		Remedy: "Have the proxy in HTTPS_PROXY allow the host above, or add that host to NO_PROXY.",
	}
}

// isTemporary reports whether a status means that the same request may work later.
func isTemporary(status int) bool {
	return status >= http.StatusInternalServerError || status == http.StatusTooManyRequests || status == http.StatusRequestTimeout
}
