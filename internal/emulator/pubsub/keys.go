package pubsub

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/base64"
	"encoding/hex"
	"encoding/pem"
	"math/big"
	"net/http"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	issuer        = "https://accounts.google.com"
	accountNumber = "100000000000000000001"
	tokenLifetime = time.Hour
	// tokenReuse is how long one token is used, so that a long run of pushes does not sign one for each.
	tokenReuse = time.Minute
	keyBits    = 2048
)

// signer is a key that is made anew for each run, so that no secret is published with the emulator.
type signer struct {
	key         *rsa.PrivateKey
	id          string
	certificate string
}

func newSigner() (*signer, error) {
	key, err := rsa.GenerateKey(rand.Reader, keyBits)
	if err != nil {
		return nil, err
	}
	now := time.Now()
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: "googlesubs-emulator"},
		NotBefore: now.Add(-api.Day),
		NotAfter:  now.AddDate(1, 0, 0),
		KeyUsage:  x509.KeyUsageDigitalSignature,
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(key.N.Bytes())
	return &signer{key, hex.EncodeToString(sum[:20]), string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}))}, nil
}

// claims has aud as one string, as Google does. The library's own field would be a list.
type claims struct {
	jwt.RegisteredClaims
	Audience        string `json:"aud"`
	AuthorizedParty string `json:"azp"`
	Email           string `json:"email"`
	EmailVerified   bool   `json:"email_verified"`
}

// identity is who the pushes come from.
type identity struct {
	signer          func() (*signer, error)
	audience, email string

	signed   string
	signedAt time.Time
}

// token is dated by the real clock, since the receiver compares it with its own.
func (i *identity) token() (string, error) {
	now := time.Now().UTC()
	if now.Sub(i.signedAt) < tokenReuse {
		return i.signed, nil
	}
	signer, err := i.signer()
	if err != nil {
		return "", err
	}
	token := jwt.NewWithClaims(jwt.SigningMethodRS256, claims{
		RegisteredClaims: jwt.RegisteredClaims{
			Issuer:    issuer,
			Subject:   accountNumber,
			IssuedAt:  jwt.NewNumericDate(now),
			ExpiresAt: jwt.NewNumericDate(now.Add(tokenLifetime)),
		},
		Audience:        i.audience,
		AuthorizedParty: accountNumber,
		Email:           i.email,
		EmailVerified:   true,
	})
	token.Header["kid"] = signer.id
	i.signed, err = token.SignedString(signer.key)
	if err == nil {
		i.signedAt = now
	}
	return i.signed, err
}

// Routes implements api.Service.
func (s *Service) Routes() []api.Route {
	return []api.Route{
		api.NewRoute("oauth.certs", "GET oauth2/v3/certs", s.serveKey((*signer).keySet)),
		api.NewRoute("oauth.certs", "GET oauth2/v1/certs", s.serveKey((*signer).certificates)),
	}
}

func (s *Service) serveKey(form func(*signer) api.Reply) api.Handler {
	return func(*api.Request) api.Reply {
		signer, err := s.signer()
		if err != nil {
			return api.Failure(http.StatusInternalServerError, "", err.Error())
		}
		return form(signer)
	}
}

func (s *signer) certificates() api.Reply {
	return api.Respond(http.StatusOK, map[string]string{s.id: s.certificate})
}

func (s *signer) keySet() api.Reply {
	type key struct {
		Type      string `json:"kty"`
		Algorithm string `json:"alg"`
		Use       string `json:"use"`
		ID        string `json:"kid"`
		Modulus   string `json:"n"`
		Exponent  string `json:"e"`
	}
	encode := func(number *big.Int) string { return base64.RawURLEncoding.EncodeToString(number.Bytes()) }
	return api.Respond(http.StatusOK, struct {
		Keys []key `json:"keys"`
	}{[]key{{"RSA", "RS256", "sig", s.id, encode(s.key.N), encode(big.NewInt(int64(s.key.E)))}}})
}

// Access implements api.Service. Anyone may read the keys.
func (*Service) Access() api.Access { return api.Access{} }

// Quotas implements api.Service.
func (*Service) Quotas(*api.Request) []api.Quota { return nil }

// OverQuota implements api.Service.
func (*Service) OverQuota(*api.Request) api.Reply { return api.TooManyRequests() }

// Refusal implements api.Service.
func (*Service) Refusal(_ *api.Request, status int, reason, message string) api.Reply {
	return api.Failure(status, reason, message)
}
