package gapi

import (
	"cmp"
	"errors"
	"net/http"
)

// apiTransport authorizes API calls. Every one passes through it, which is why
// read_only is enforced here.
type apiTransport struct {
	config  Config
	tokens  *tokenCache
	network *network
}

func (t *apiTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	record, inCall := request.Context().Value(exchangeKey{}).(*exchange)
	if !inCall {
		return nil, errors.New("a request was sent outside gapi.Client.Read and Write")
	}
	if t.config.ReadOnly && request.Method != http.MethodGet {
		return nil, &Error{
			Class:  Fatal,
			Cause:  "the provider is read-only",
			Remedy: "Nothing was sent. To apply changes, remove read_only from the provider block and unset GOOGLESUBS_READ_ONLY.",
		}
	}
	access, err := t.tokens.get(request.Context())
	if err != nil {
		return nil, err
	}
	record.secrets = append(record.secrets, access.token.AccessToken)

	request = request.Clone(request.Context())
	request.Header.Set("Authorization", "Bearer "+access.token.AccessToken)
	if project := cmp.Or(t.config.BillingProject, access.quotaProject); project != "" {
		request.Header.Set("X-Goog-User-Project", project)
	}
	return t.network.send(request, record)
}
