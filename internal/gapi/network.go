package gapi

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/input"
)

// MaxReplyBytes is over a hundred times the largest page that Google sends.
const MaxReplyBytes = 16 << 20

var errReplyTooLarge = errors.New("reply too large")

// network is the layer under both API calls and token requests. It applies the
// time-out and the size limit, keeps each reply's bytes, and logs.
type network struct {
	config Config
	next   http.RoundTripper
}

func newNetwork(config Config) *network {
	if config.Network != nil {
		return &network{config, config.Network}
	}
	return &network{config, &http.Transport{
		Proxy:                  http.ProxyFromEnvironment,
		OnProxyConnectResponse: checkProxyReply,
		ForceAttemptHTTP2:      true,
		IdleConnTimeout:        90 * time.Second,
		// The default of 2 would reconnect for most of Terraform's parallel reads.
		MaxIdleConnsPerHost: 100,
	}}
}

// send makes one request. It changes the headers and may change the URL, so it must be given a clone.
func (n *network) send(request *http.Request, record *exchange) (*http.Response, error) {
	ctx, cancel := context.WithTimeout(request.Context(), n.config.RequestTimeout)
	defer cancel()
	request.Header.Set("User-Agent", n.config.UserAgent)
	if n.config.EmulatorHost != "" && isGoogle(request.URL.Hostname()) {
		request.URL.Scheme, request.URL.Host, request.Host = "http", n.config.EmulatorHost, ""
	}
	record.begin(request)

	started := time.Now()
	response, err := n.receive(request.WithContext(ctx), record)
	record.err = err
	if n.config.Log != nil {
		n.config.Log(ctx, Event{record.method, record.path, record.status, time.Since(started), attemptOf(ctx)})
	}
	return response, err
}

func (n *network) receive(request *http.Request, record *exchange) (*http.Response, error) {
	response, err := n.next.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	record.status, record.header = response.StatusCode, response.Header
	record.body, err = io.ReadAll(io.LimitReader(response.Body, MaxReplyBytes+1))
	_ = response.Body.Close() // Only the read can lose data.
	if err != nil {
		return nil, err
	}
	if len(record.body) > MaxReplyBytes {
		return nil, errReplyTooLarge
	}
	response.Body = io.NopCloser(bytes.NewReader(record.body))
	return response, nil
}

// withoutRedirects builds a client that never follows one, since a redirect
// would take credentials, or a purchase token, to a host that nobody chose.
func withoutRedirects(transport http.RoundTripper) *http.Client {
	return &http.Client{
		Transport:     transport,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

func isGoogle(host string) bool {
	return strings.HasSuffix(host, ".googleapis.com") || strings.HasSuffix(host, ".google.com")
}

// IsLoopback reports whether a host name or address is this machine.
func IsLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// ParseEndpoint checks a replacement for an API's root URL.
func ParseEndpoint(text string) (string, error) {
	endpoint, err := url.Parse(input.Trim(text))
	switch {
	case err != nil || endpoint.Hostname() == "" || (endpoint.Scheme != "https" && endpoint.Scheme != "http"):
		return "", errors.New("it is not a URL such as https://reseller.googleapis.com/")
	case endpoint.Scheme == "http" && !IsLoopback(endpoint.Hostname()):
		return "", errors.New("plain HTTP would expose the access token, so it is allowed only to loopback; use https")
	case endpoint.User != nil || endpoint.RawQuery != "" || endpoint.Fragment != "":
		return "", errors.New("give the root URL alone, with no user name, query or fragment")
	}
	return strings.TrimSuffix(endpoint.String(), "/") + "/", nil
}

// ParseEmulatorHost checks the emulator's address and returns it as host:port.
func ParseEmulatorHost(text string) (string, error) {
	address := strings.TrimSuffix(strings.TrimPrefix(input.Trim(text), "http://"), "/")
	host, port, err := net.SplitHostPort(address)
	if err != nil || port == "" {
		return "", fmt.Errorf("%q is not host:port, such as 127.0.0.1:8085", text)
	}
	if !IsLoopback(host) {
		return "", fmt.Errorf("%q is not a loopback address; the emulator speaks plain HTTP, so it must run on this machine", host)
	}
	return address, nil
}
