package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"net/http"
)

// Reply is an answer that has not been sent yet.
type Reply struct {
	Status int
	Body   []byte
	// ContentType is JSON if it is empty.
	ContentType string
	RetryAfter  string
	// Rows is the number of listed rows, which adds to the latency.
	Rows int
}

// OK reports whether the reply is a success.
func (r Reply) OK() bool { return r.Status < http.StatusMultipleChoices }

// Send writes the reply.
func (r Reply) Send(w http.ResponseWriter) {
	w.Header().Set("Content-Type", cmp.Or(r.ContentType, "application/json; charset=UTF-8"))
	if r.RetryAfter != "" {
		w.Header().Set("Retry-After", r.RetryAfter)
	}
	w.WriteHeader(r.Status)
	_, _ = w.Write(r.Body) // A client that has left needs no error.
}

// Respond answers with JSON.
func Respond[T any](status int, body T) Reply {
	encoded, err := json.Marshal(body)
	if err != nil {
		return Reply{Status: http.StatusInternalServerError, Body: []byte(err.Error())}
	}
	return Reply{Status: status, Body: encoded}
}

// These are the two forms of a success with no content.
var (
	NoContent   = Reply{Status: http.StatusNoContent}
	EmptyObject = Reply{Status: http.StatusOK, Body: []byte("{}")}
)

// Refuse answers in Google's error envelope.
func Refuse(status int, reason, message string) Reply {
	return RefuseWithStatus(status, "", reason, message)
}

// RefuseWithStatus is Refuse with the envelope's status, such as PERMISSION_DENIED.
func RefuseWithStatus(status int, name, reason, message string) Reply {
	type entry struct {
		Domain  string `json:"domain"`
		Reason  string `json:"reason"`
		Message string `json:"message"`
	}
	var envelope struct {
		Error struct {
			Code    int     `json:"code"`
			Message string  `json:"message"`
			Errors  []entry `json:"errors"`
			Status  string  `json:"status,omitempty"`
		} `json:"error"`
	}
	envelope.Error.Code, envelope.Error.Message, envelope.Error.Errors = status, message, []entry{{"global", reason, message}}
	envelope.Error.Status = name
	return Respond(status, envelope)
}

// Failure is Refuse with defaults: a 503, and the status's own text.
func Failure(status int, reason, message string) Reply {
	status = cmp.Or(status, http.StatusServiceUnavailable)
	return Refuse(status, cmp.Or(reason, "backendError"), cmp.Or(message, http.StatusText(status)))
}

// Invalid is the plain 400.
func Invalid(message string) Reply { return Refuse(http.StatusBadRequest, "invalid", message) }

// DecodeStrictly refuses unknown fields, as Google does. An empty body is {}.
func DecodeStrictly[T any](data []byte, into *T) error {
	if len(bytes.TrimSpace(data)) == 0 {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

// BadBody refuses a body that could not be decoded.
func BadBody(err error) Reply { return Invalid("Invalid JSON payload received: " + err.Error()) }

// TooManyRequests is the 429 of a quota that is used up.
func TooManyRequests() Reply {
	refusal := Refuse(http.StatusTooManyRequests, "quotaExceeded", "Quota exceeded for queries per minute.")
	refusal.RetryAfter = "1"
	return refusal
}
