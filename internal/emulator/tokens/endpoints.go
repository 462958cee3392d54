package tokens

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

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	scopePrefix   = "https://www.googleapis.com/auth/"
	tokenLifetime = time.Hour
)

// issuedToken is what a token that the emulator issued stands for. Signatures are not
// checked, so that any key will do.
type issuedToken struct {
	ServiceAccount string `json:"iss"`
	User           string `json:"sub"`
	// Scope is empty if the request did not name one, and then allows everything.
	Scope string `json:"scope"`
}

func (g issuedToken) allows(scope string) bool {
	return g.Scope == "" || slices.Contains(strings.Fields(g.Scope), scopePrefix+scope)
}

func bearer(r *api.Request) string {
	token, _ := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	return token
}

// Authorize accepts any bearer token. A token that the emulator issued works only for its own scopes.
func (s *Service) Authorize(r *api.Request, access api.Access) (refusal api.Reply, refused bool) {
	granted := s.issued[bearer(r)]
	r.Call.Caller, r.Call.Scope = cmp.Or(granted.User, granted.ServiceAccount), granted.Scope
	inScope := granted.allows(access.Scope) || access.ReadScope != "" && granted.allows(access.ReadScope) && !r.Call.Write
	switch {
	case bearer(r) == "":
		return unauthenticated, true
	case s.blocked(r):
		return outsidePerimeter, true
	case !inScope:
		return api.Refuse(http.StatusForbidden, "insufficientPermissions", "Request had insufficient authentication scopes."), true
	case access.NeedsUser && granted.ServiceAccount != "" && granted.User == "":
		return api.Refuse(http.StatusForbidden, "forbidden", "Forbidden"), true
	}
	return api.Reply{}, false
}

func (s *Service) issue(r *api.Request, granted issuedToken) string {
	token := fmt.Sprintf("ya29.emulator-access-token-%d", len(s.issued)+1)
	s.issued[token] = granted
	r.Call.Caller, r.Call.Scope = cmp.Or(granted.User, granted.ServiceAccount), granted.Scope
	return token
}

func (s *Service) issueToken(r *api.Request) api.Reply {
	form, _ := url.ParseQuery(string(r.Payload)) // What does not parse is refused as missing.
	var granted issuedToken
	switch form.Get("grant_type") {
	case "urn:ietf:params:oauth:grant-type:jwt-bearer", "assertion":
		_, rest, _ := strings.Cut(form.Get("assertion"), ".")
		payload, _, _ := strings.Cut(rest, ".")
		claims, err := base64.RawURLEncoding.DecodeString(payload)
		if err != nil || json.Unmarshal(claims, &granted) != nil || granted.ServiceAccount == "" {
			return refuseGrant(http.StatusBadRequest, "invalid_grant", "Invalid JWT.")
		}
		if granted.User != "" && !admits(s.Switches.DelegatedUser, granted.User) {
			return unknownUser
		}
		if granted.User != "" && !s.delegates(granted.Scope) {
			return notDelegated
		}
	case "refresh_token", "urn:ietf:params:oauth:grant-type:token-exchange":
		if form.Get("refresh_token")+form.Get("subject_token") == "" {
			return refuseGrant(http.StatusBadRequest, "invalid_request", "The token to exchange is missing.")
		}
		if form.Has("subject_token") && !admits(s.Switches.WorkloadAudience, form.Get("audience")) {
			return unknownAudience
		}
		if form.Has("subject_token") && !admits(s.Switches.WorkloadToken, form.Get("subject_token")) {
			return failedCondition
		}
		granted.Scope = form.Get("scope")
	default:
		return refuseGrant(http.StatusBadRequest, "unsupported_grant_type", "Invalid grant_type.")
	}
	return api.Respond(http.StatusOK, struct {
		AccessToken string `json:"access_token"`
		TokenType   string `json:"token_type"`
		ExpiresIn   int    `json:"expires_in"`
	}{s.issue(r, granted), "Bearer", int(tokenLifetime.Seconds())})
}

func (s *Service) delegates(scopes string) bool {
	delegated := strings.Fields(strings.ReplaceAll(s.Switches.DelegatedScopes, ",", " "))
	return len(delegated) == 0 ||
		!slices.ContainsFunc(strings.Fields(scopes), func(scope string) bool { return !slices.Contains(delegated, scope) })
}

// authorizeIAM checks that the caller may use a permission on the service account in the path.
func (s *Service) authorizeIAM(r *api.Request, permission string) (refusal api.Reply, refused bool) {
	caller, role := s.issued[bearer(r)], s.Switches.IAMRole
	switch {
	case bearer(r) == "":
		return unauthenticated, true
	case !caller.allows("cloud-platform"):
		return lacksCloudScope, true
	case caller.User == "" && strings.EqualFold(caller.ServiceAccount, r.PathValue("account")):
		return sameAccount, true
	case role == noRole || role == workloadIdentityUser && permission != "getAccessToken":
		return lacksPermission(permission), true
	}
	return api.Reply{}, false
}

func (s *Service) generateAccessToken(r *api.Request) api.Reply {
	var body struct {
		Scope []string `json:"scope"`
	}
	if refusal, refused := s.authorizeIAM(r, "getAccessToken"); refused {
		return refusal
	}
	if err := json.Unmarshal(r.Payload, &body); err != nil {
		return api.BadBody(err)
	}
	granted := issuedToken{ServiceAccount: r.PathValue("account"), Scope: strings.Join(body.Scope, " ")}
	// The expiry is in real time, since the client compares it with its own clock.
	return api.Respond(http.StatusOK, struct {
		AccessToken string    `json:"accessToken"`
		ExpireTime  time.Time `json:"expireTime"`
	}{s.issue(r, granted), time.Now().Add(tokenLifetime).UTC()})
}

func (s *Service) signJWT(r *api.Request) api.Reply {
	var body struct {
		Payload string `json:"payload"`
	}
	if refusal, refused := s.authorizeIAM(r, "signJwt"); refused {
		return refusal
	}
	if err := json.Unmarshal(r.Payload, &body); err != nil {
		return api.BadBody(err)
	}
	encode := func(text string) string { return base64.RawURLEncoding.EncodeToString([]byte(text)) }
	return api.Respond(http.StatusOK, struct {
		KeyID     string `json:"keyId"`
		SignedJWT string `json:"signedJwt"`
	}{"emulator", encode(`{"alg":"none"}`) + "." + encode(body.Payload) + "." + encode("unsigned")})
}
