// Package tokens plays the endpoints that give out access tokens: OAuth, STS and IAM.
package tokens

import (
	"net/http"
	"strings"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const iamPath = "v1/projects/-/serviceAccounts/{account}"

// Service is the token endpoints, and the tokens that they have issued.
type Service struct {
	Switches Switches
	issued   map[string]issuedToken
}

// New returns a service that has issued nothing.
func New() Service { return Service{issued: map[string]issuedToken{}} }

// KeepTokensOf takes over what another service issued, since clients hold on to
// their tokens when the world starts again.
func (s *Service) KeepTokensOf(old *Service) { s.issued = old.issued }

// Routes implements api.Service.
func (s *Service) Routes() []api.Route {
	return []api.Route{
		api.NewRoute("oauth.token", "POST token", s.insidePerimeter(s.issueToken)),
		api.NewRoute("oauth.token", "POST o/oauth2/token", s.insidePerimeter(s.issueToken)),
		api.NewRoute("sts.token", "POST v1/token", s.insidePerimeter(s.issueToken)),
		api.NewRoute("iam.generateAccessToken", "POST "+iamPath+":generateAccessToken", s.insidePerimeter(s.generateAccessToken)),
		api.NewRoute("iam.signJwt", "POST "+iamPath+":signJwt", s.insidePerimeter(s.signJWT)),
	}
}

func (s *Service) blocked(r *api.Request) bool {
	return s.Switches.PerimeterBlocks != "" && strings.HasPrefix(r.Route.Name, s.Switches.PerimeterBlocks)
}

func (s *Service) insidePerimeter(handle api.Handler) api.Handler {
	return func(r *api.Request) api.Reply {
		if s.blocked(r) {
			return outsidePerimeter
		}
		return handle(r)
	}
}

// Access implements api.Service.
func (*Service) Access() api.Access { return api.Access{} }

// Quotas implements api.Service.
func (*Service) Quotas(*api.Request) []api.Quota { return nil }

// OverQuota implements api.Service.
func (*Service) OverQuota(*api.Request) api.Reply {
	return api.Refuse(http.StatusForbidden, "rateLimitExceeded", "Quota exceeded for queries per minute.")
}
