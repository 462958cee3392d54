package reseller

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/textproto"
	"net/url"

	api "google.golang.org/api/reseller/v1"

	"terraform-provider-googlesubs/internal/gapi"
)

const (
	apiPath  = "apps/reseller/v1/"
	jsonType = "application/json"
)

// request is a call that the generated client cannot make, or cannot put in a batch.
type request struct {
	method string
	// path follows apiPath, and is escaped already.
	path  string
	query url.Values
	body  *api.Subscription
}

func (r request) target() string { return apiPath + r.path + "?" + r.query.Encode() }

func (r request) payload() ([]byte, error) {
	if r.body == nil {
		return nil, nil
	}
	return json.Marshal(r.body)
}

// do sends a request from within a gapi.Call, which judges the reply and keeps its body.
func (c *Client) do(ctx context.Context, method, target, contentType string, body []byte) error {
	request, err := http.NewRequestWithContext(ctx, method, c.api.Root()+target, bytes.NewReader(body))
	if err != nil {
		return err
	}
	if len(body) > 0 {
		request.Header.Set("Content-Type", contentType)
	}
	response, err := c.api.HTTP().Do(request)
	if err != nil {
		return err
	}
	return response.Body.Close()
}

// sendTogether sends the requests once: by itself if there is one, and otherwise as
// a batch. It returns either the failure of the whole, or the outcome of each part,
// which is nil for one that succeeded.
func (c *Client) sendTogether(ctx context.Context, requests []request, secret string) (parts []*gapi.Error, err error) {
	if only := requests[0]; len(requests) == 1 {
		body, err := only.payload()
		if err == nil {
			_, err = c.api.Write(ctx, gapi.Call{Secret: secret, Send: func(ctx context.Context) error {
				return c.do(ctx, only.method, only.target(), jsonType, body)
			}})
		}
		return nil, err
	}

	contentType, body, err := encodeBatch(requests)
	if err != nil {
		return nil, err
	}
	reply, err := c.api.Write(ctx, gapi.Call{Secret: secret, Batch: true, Send: func(ctx context.Context) error {
		return c.do(ctx, http.MethodPost, "batch", contentType, body)
	}})
	if err != nil {
		return nil, err
	}
	// The parts of the reply have no IDs, so they can be matched with the requests only if all of them are there.
	responses, err := decodeBatch(reply.Header.Get("Content-Type"), reply.Body)
	if err != nil || len(responses) != len(requests) {
		return nil, &gapi.Error{
			Class: gapi.Uncertain, Cause: "the reply is garbled",
			Evidence: fmt.Sprintf("The batch had %d parts, and its reply has %d that can be read.", len(requests), len(responses)),
		}
	}
	for _, response := range responses {
		parts = append(parts, c.api.ClassifyPart(reply, response))
	}
	return parts, nil
}

func encodeBatch(requests []request) (contentType string, body []byte, err error) {
	var batch bytes.Buffer
	writer := multipart.NewWriter(&batch)
	for _, r := range requests {
		payload, err := r.payload()
		if err != nil {
			return "", nil, err
		}
		part := fmt.Sprintf("%s /%s HTTP/1.1\r\n", r.method, r.target())
		if len(payload) > 0 {
			part += fmt.Sprintf("Content-Type: %s\r\nContent-Length: %d\r\n", jsonType, len(payload))
		}
		section, _ := writer.CreatePart(textproto.MIMEHeader{"Content-Type": {"application/http"}}) // Writes to a buffer do not fail.
		_, _ = fmt.Fprintf(section, "%s\r\n%s", part, payload)
	}
	err = writer.Close()
	return "multipart/mixed; boundary=" + writer.Boundary(), batch.Bytes(), err
}

func decodeBatch(contentType string, body []byte) (parts []gapi.Part, err error) {
	_, parameters, err := mime.ParseMediaType(contentType)
	if err != nil {
		return nil, err
	}
	sections := multipart.NewReader(bytes.NewReader(body), parameters["boundary"])
	for {
		section, err := sections.NextPart()
		if errors.Is(err, io.EOF) {
			return parts, nil
		} else if err != nil {
			return parts, err
		}
		// If a response has no body, the multipart reader may have taken its closing blank line as part of the boundary.
		response, err := http.ReadResponse(bufio.NewReader(io.MultiReader(section, bytes.NewReader([]byte("\r\n\r\n")))), nil)
		if err != nil {
			return parts, err
		}
		content, err := io.ReadAll(response.Body)
		err = errors.Join(err, response.Body.Close())
		if err != nil {
			return parts, err
		}
		parts = append(parts, gapi.Part{Index: len(parts), Status: response.StatusCode, Header: response.Header, Body: content})
	}
}
