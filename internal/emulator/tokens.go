package emulator

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

const (
	scopePrefix   = "https://www.googleapis.com/auth/"
	tokenLifetime = time.Hour
)

// grant is what a token that the emulator issued stands for. Signatures are not
// checked, so that any key will do.
type grant struct {
	ServiceAccount string `json:"iss"`
	User           string `json:"sub"`
	// Scope is empty if the request did not name one, and then allows everything.
	Scope string `json:"scope"`
}

func (g grant) allows(scope string) bool {
	return g.Scope == "" || slices.Contains(strings.Fields(g.Scope), scopePrefix+scope)
}

func bearer(r *request) string {
	token, _ := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	return token
}

var unauthenticated = refuse(http.StatusUnauthorized, "required", "Login Required. The emulator takes any bearer token.")

// authorize takes any bearer token, but holds its own to what they were issued for.
func (e *Emulator) authorize(r *request) (refusal reply, refused bool) {
	granted := e.grants[bearer(r)]
	r.call.Caller, r.call.Scope = cmp.Or(granted.User, granted.ServiceAccount), granted.Scope
	inScope := granted.allows("androidpublisher")
	if r.route.bucket == resellerCalls {
		inScope = granted.allows("apps.order") || granted.allows("apps.order.readonly") && !r.call.Write
	}
	switch {
	case bearer(r) == "":
		return unauthenticated, true
	case !inScope:
		return refuse(http.StatusForbidden, "insufficientPermissions", "Request had insufficient authentication scopes."), true
	case r.route.bucket == resellerCalls && granted.ServiceAccount != "" && granted.User == "":
		return forbidden, true
	}
	return reply{}, false
}

func (e *Emulator) issue(r *request, granted grant) string {
	token := fmt.Sprintf("ya29.emulator-access-token-%d", len(e.grants)+1)
	e.grants[token] = granted
	r.call.Caller, r.call.Scope = cmp.Or(granted.User, granted.ServiceAccount), granted.Scope
	return token
}

func refuseGrant(status int, code, description string) reply {
	return respond(status, struct {
		Code        string `json:"error"`
		Description string `json:"error_description"`
	}{code, description})
}

func (e *Emulator) issueToken(r *request) reply {
	form, _ := url.ParseQuery(string(r.body)) // What does not parse is refused as missing.
	var granted grant
	switch form.Get("grant_type") {
	case "urn:ietf:params:oauth:grant-type:jwt-bearer", "assertion":
		_, rest, _ := strings.Cut(form.Get("assertion"), ".")
		payload, _, _ := strings.Cut(rest, ".")
		claims, err := base64.RawURLEncoding.DecodeString(payload)
		if err != nil || json.Unmarshal(claims, &granted) != nil || granted.ServiceAccount == "" {
			return refuseGrant(http.StatusBadRequest, "invalid_grant", "Invalid JWT.")
		}
	case "refresh_token", "urn:ietf:params:oauth:grant-type:token-exchange":
		if form.Get("refresh_token")+form.Get("subject_token") == "" {
			return refuseGrant(http.StatusBadRequest, "invalid_request", "The token to exchange is missing.")
		}
		granted.Scope = form.Get("scope")
	default:
		return refuseGrant(http.StatusBadRequest, "unsupported_grant_type", "Invalid grant_type.")
	}
	return respond(http.StatusOK, struct {
		AccessToken string `json:"access_token"`
		TokenType   string `json:"token_type"`
		ExpiresIn   int    `json:"expires_in"`
	}{e.issue(r, granted), "Bearer", int(tokenLifetime.Seconds())})
}

func (e *Emulator) mayCallIAM(r *request) bool {
	return bearer(r) != "" && e.grants[bearer(r)].allows("cloud-platform")
}

func (e *Emulator) generateAccessToken(r *request) reply {
	var body struct {
		Scope []string `json:"scope"`
	}
	if !e.mayCallIAM(r) {
		return unauthenticated
	}
	if err := json.Unmarshal(r.body, &body); err != nil {
		return badBody(err)
	}
	// The expiry is in real time, since the client compares it with its own clock.
	return respond(http.StatusOK, struct {
		AccessToken string    `json:"accessToken"`
		ExpireTime  time.Time `json:"expireTime"`
	}{e.issue(r, grant{ServiceAccount: r.PathValue("account"), Scope: strings.Join(body.Scope, " ")}), time.Now().Add(tokenLifetime).UTC()})
}

func (e *Emulator) signJWT(r *request) reply {
	var body struct {
		Payload string `json:"payload"`
	}
	if !e.mayCallIAM(r) {
		return unauthenticated
	}
	if err := json.Unmarshal(r.body, &body); err != nil {
		return badBody(err)
	}
	encode := func(text string) string { return base64.RawURLEncoding.EncodeToString([]byte(text)) }
	return respond(http.StatusOK, struct {
		KeyID     string `json:"keyId"`
		SignedJWT string `json:"signedJwt"`
	}{"emulator", encode(`{"alg":"none"}`) + "." + encode(body.Payload) + "." + encode("unsigned")})
}
