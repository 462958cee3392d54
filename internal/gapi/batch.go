package gapi

import (
	"bytes"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
)

// Part is one of the responses inside the reply to a batch.
type Part struct {
	// Index is its position in the reply, from 0.
	Index  int
	Status int
	Header http.Header
	Body   []byte
}

// ClassifyPart judges one response inside a batch as if it had come by itself,
// with the API's diagnoses and the secrets of the call that gave the reply. It
// returns nil if the part succeeded.
func (c *Client) ClassifyPart(batch Reply, part Part) *Error {
	record := *batch.record
	record.path += fmt.Sprintf(", part %d", part.Index+1)
	record.status, record.header, record.body = part.Status, part.Header, part.Body
	if record.succeeded() {
		return nil
	}
	return c.classify(&record, nil)
}

// holdsBatch reports whether the reply is multipart/mixed, and whole.
func (e *exchange) holdsBatch() bool {
	mediaType, parameters, err := mime.ParseMediaType(e.header.Get("Content-Type"))
	if e.err != nil || !e.statusOK() || err != nil || mediaType != "multipart/mixed" {
		return false
	}
	parts := multipart.NewReader(bytes.NewReader(e.body), parameters["boundary"])
	for err == nil {
		_, err = parts.NextRawPart()
	}
	// The reader also gives a bare EOF for a reply that is cut inside a part's header.
	reachedEnd := err == io.EOF //nolint:errorlint // A wrapped EOF means that the reply is cut short.
	return reachedEnd && bytes.Contains(e.body, []byte("--"+parameters["boundary"]+"--"))
}
