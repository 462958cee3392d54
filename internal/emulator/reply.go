package emulator

import (
	"bytes"
	"encoding/json"
	"net/http"
)

// reply is an answer that has not been sent yet.
type reply struct {
	status     int
	body       []byte
	retryAfter string
	// rows is the number of listed rows, which adds to the latency.
	rows int
}

func (r reply) ok() bool { return r.status < http.StatusMultipleChoices }

func (r reply) send(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "application/json; charset=UTF-8")
	if r.retryAfter != "" {
		w.Header().Set("Retry-After", r.retryAfter)
	}
	w.WriteHeader(r.status)
	_, _ = w.Write(r.body) // A client that has left needs no error.
}

func respond[T any](status int, body T) reply {
	encoded, err := json.Marshal(body)
	if err != nil {
		return reply{status: http.StatusInternalServerError, body: []byte(err.Error())}
	}
	return reply{status: status, body: encoded}
}

var (
	noContent   = reply{status: http.StatusNoContent}
	emptyObject = reply{status: http.StatusOK, body: []byte("{}")}
)

// refuse answers in Google's error envelope.
func refuse(status int, reason, message string) reply {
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
		} `json:"error"`
	}
	envelope.Error.Code, envelope.Error.Message, envelope.Error.Errors = status, message, []entry{{"global", reason, message}}
	return respond(status, envelope)
}

func invalid(message string) reply { return refuse(http.StatusBadRequest, "invalid", message) }

func overQuota(quota bucket, switches Switches) reply {
	if quota != resellerCalls && !switches.PlayQuotaIs429 {
		return refuse(http.StatusForbidden, "rateLimitExceeded", "Quota exceeded for queries per minute.")
	}
	refusal := refuse(http.StatusTooManyRequests, "quotaExceeded", "Quota exceeded for queries per minute.")
	refusal.retryAfter = "1"
	return refusal
}

// decodeStrictly refuses unknown fields, as Google does. An empty body is {}.
func decodeStrictly[T any](data []byte, into *T) error {
	if len(bytes.TrimSpace(data)) == 0 {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

func badBody(err error) reply { return invalid("Invalid JSON payload received: " + err.Error()) }
