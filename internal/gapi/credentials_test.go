package gapi

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/emulator/tokens"
)

const (
	robot      = "robot@project.iam.gserviceaccount.com"
	target     = "target@project.iam.gserviceaccount.com"
	admin      = "admin@reseller.example"
	orderScope = "https://www.googleapis.com/auth/apps.order"
	audience   = "//iam.googleapis.com/projects/1/locations/global/workloadIdentityPools/github/providers/billing"
	jobToken   = "the-oidc-token-of-this-job"
	iamRoot    = "https://iamcredentials.googleapis.com"

	gcloudLogin = `{"type": "authorized_user", "client_id": "id", "client_secret": "the-client-secret", "refresh_token": "the-refresh-token"}`
)

var privateKey = sync.OnceValue(func() string {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		panic(err)
	}
	return string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)}))
})

func robotKey() string {
	return fmt.Sprintf(`{"type": "service_account", "client_email": %q, "client_id": "1234567890", "private_key": %q}`, robot, privateKey())
}

func impersonationURL(account string) string {
	return fmt.Sprintf(`"service_account_impersonation_url": "%s/v1/projects/-/serviceAccounts/%s:generateAccessToken"`, iamRoot, account)
}

func impersonating(account, source string) string {
	return fmt.Sprintf(`{"type": "impersonated_service_account", %s, "source_credentials": %s}`, impersonationURL(account), source)
}

// workload is the file that google-github-actions/auth writes.
func workload(more ...string) string {
	return `{"type": "external_account", "audience": "` + audience + `", "subject_token_type": "urn:ietf:params:oauth:token-type:jwt",
		"token_url": "https://sts.googleapis.com/v1/token", ` + strings.Join(append(more, ""), ", ") + `
		"credential_source": {"url": "https://ci.example/job-token", "headers": {"Authorization": "Bearer the-request-token"},
		"format": {"type": "json", "subject_token_field_name": "value"}}}`
}

// login is one attempt to list subscriptions. Every host is played in memory.
type login struct {
	file, account, user string
	switches            emulator.TokenSwitches
	fault               emulator.Fault
	// jobStatus is how the CI system answers a request for the job's token.
	jobStatus int
}

func (l login) try(t *testing.T) (calls []emulator.Call, hosts []string, err error) {
	t.Helper()
	google := emulator.New()
	world := emulator.World{Switches: emulator.Switches{TokenSwitches: l.switches}}
	if l.fault.Status != 0 {
		l.fault.Kind, l.fault.Times = emulator.Refuse, -1
		world.Faults = []emulator.Fault{l.fault}
	}
	if err := google.LoadWorld(world); err != nil {
		t.Fatal(err)
	}
	pipes, stop := emulatortest.Network(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/job-token" {
			google.ServeHTTP(w, r)
			return
		}
		w.WriteHeader(max(l.jobStatus, http.StatusOK))
		_, _ = io.WriteString(w, `{"value": "`+jobToken+`"}`)
	}))
	defer stop()
	network := roundTripFunc(func(request *http.Request) (*http.Response, error) {
		hosts, request.URL.Scheme = append(hosts, request.URL.Host), "http"
		return pipes.RoundTrip(request)
	})
	key, err := LoadKey(l.file)
	if err != nil {
		t.Fatal(err)
	}
	client := NewClient(
		Config{Credentials: Credentials{Key: key, ServiceAccount: l.account, User: l.user}, RequestTimeout: time.Minute, Network: network},
		API{Scope: orderScope, Delegated: true},
	)
	_, err = client.Write(t.Context(), Call{Send: get(client, "https://reseller.googleapis.com/apps/reseller/v1/subscriptions")})
	return google.Calls(), hosts, err
}

func TestEachKindOfCredentialsTakesItsOwnSteps(t *testing.T) {
	for name, test := range map[string]struct {
		login
		steps, caller string
	}{
		"key":                      {login{file: robotKey(), user: admin}, "oauth.token", admin},
		"workload":                 {login{file: workload(), account: target, user: admin}, "sts.token iam.signJwt oauth.token", admin},
		"workload with an account": {login{file: workload(impersonationURL(target))}, "sts.token iam.generateAccessToken", target},
		"and a user":               {login{file: workload(impersonationURL(target)), user: admin}, "sts.token iam.signJwt oauth.token", admin},
		"impersonating by key":     {login{file: impersonating(target, robotKey())}, "oauth.token iam.generateAccessToken", target},
		"impersonating by login":   {login{file: impersonating(target, gcloudLogin)}, "oauth.token iam.generateAccessToken", target},
		"impersonating, as a user": {login{file: impersonating(target, robotKey()), user: admin}, "oauth.token iam.signJwt oauth.token", admin},
		"impersonating twice": {
			login{file: impersonating(robot, gcloudLogin), account: target, user: admin},
			"oauth.token iam.generateAccessToken iam.signJwt oauth.token", admin,
		},
	} {
		test.switches = emulator.TokenSwitches{
			DelegatedScopes:  orderScope,
			DelegatedUser:    admin,
			WorkloadAudience: audience,
			WorkloadToken:    jobToken,
		}
		calls, _, err := test.try(t)
		if len(calls) == 0 {
			t.Errorf("%s: %v", name, err)
			continue
		}
		var steps []string
		for _, call := range calls {
			steps = append(steps, call.Method)
		}
		last := calls[len(calls)-1]
		if strings.Join(steps, " ") != test.steps+" subscriptions.list" || last.Caller != test.caller || last.Scope != orderScope {
			t.Errorf("%s: took %v, and called as %q with %q: %v", name, steps, last.Caller, last.Scope, err)
		}
	}
}

func TestAFileChoosesItsOwnIAMEndpoint(t *testing.T) {
	file := strings.Replace(impersonating(target, robotKey()), iamRoot, "https://iam.private.example", 1)
	for _, user := range []string{"", admin} {
		_, hosts, _ := login{file: file, user: user}.try(t)
		if slices.Index(hosts, "iam.private.example") != 1 || !slices.Contains(hosts, "reseller.googleapis.com") {
			t.Errorf("as %q, it called %v", user, hosts)
		}
	}
}

func TestAdviceFollowsTheStepThatRefused(t *testing.T) {
	type switches = emulator.TokenSwitches
	keyless := func(set switches) login { return login{file: workload(), account: target, user: admin, switches: set} }
	refusing := func(l login, method string, status int, reason string) login {
		l.fault = emulator.Fault{Method: method, Status: status, Reason: reason, Message: "Refused " + jobToken + "."}
		if method != "sts.token" {
			l.fault.Message = ""
		}
		return l
	}
	byKey := login{file: robotKey(), account: target, user: admin}
	const delegation, perimeter = "Domain Wide Delegation", "VPC Service Controls|" + "give its administrator the ID " + tokens.PerimeterID
	for name, test := range map[string]struct {
		login
		// Each holds pieces of text, parted by |.
		want, not string
	}{
		"no delegation for a key": {
			login{file: robotKey(), user: admin, switches: switches{DelegatedScopes: orderScope + ".readonly"}},
			delegation + "|client ID 1234567890|" + orderScope, "IAM",
		},
		"no delegation, keyless": {keyless(switches{DelegatedScopes: "other"}), delegation + "|Unique ID|" + target, "workload"},
		"no delegation, by file": {
			login{file: impersonating(target, robotKey()), user: admin, switches: switches{DelegatedScopes: "other"}},
			delegation + "|" + target, "1234567890",
		},
		"unknown user": {keyless(switches{DelegatedUser: "other"}), admin + "|clock", "workload|key of"},
		"unknown user, by key": {
			login{file: robotKey(), user: admin, switches: switches{DelegatedUser: "other"}},
			admin + "|key of " + robot + "|clock", "workload",
		},
		"source key removed":      {refusing(byKey, "oauth.token", 400, "invalid_grant"), "key of " + robot + "|clock", admin},
		"source key unauthorized": {refusing(byKey, "oauth.token", 401, "unauthorized_client"), robot, delegation},
		"nested key removed": {
			refusing(login{file: impersonating(target, robotKey())}, "oauth.token", 400, "invalid_grant"),
			"key of " + robot, target,
		},
		"login expired": {
			refusing(login{file: gcloudLogin, account: target, user: admin}, "oauth.token", 400, "invalid_grant"),
			"gcloud login has expired", admin,
		},

		"attribute condition": {keyless(switches{WorkloadToken: "other"}), "attribute condition rejects|" + audience, "elegation"},
		"unknown pool": {
			keyless(switches{WorkloadAudience: "other"}),
			"disabled or deleted|project's number|" + audience, "elegation|scope",
		},
		"stale job token": {refusing(keyless(switches{}), "sts.token", 400, "invalid_grant"), "issuer", admin},
		"no job token": {
			login{file: workload(), account: target, user: admin, jobStatus: 403},
			"credential_source|id-token: write", "impersonated|HTTPS_PROXY",
		},

		"may not sign": {
			keyless(switches{IAMRole: "workloadIdentityUser"}),
			"roles/iam.serviceAccountTokenCreator on " + target + "|workloadIdentityUser is not enough", "elegation is",
		},
		"workload without role": {
			login{file: workload(impersonationURL(target)), switches: switches{IAMRole: "none"}},
			"roles/iam.workloadIdentityUser on " + target, "not enough",
		},
		"key without role": {
			login{file: robotKey(), account: target, switches: switches{IAMRole: "none"}},
			"serviceAccountTokenCreator on " + target, "workloadIdentityUser",
		},
		"signing as itself": {
			login{file: workload(impersonationURL(target)), account: target, user: admin},
			"cannot impersonate itself|Remove impersonate_service_account", "roles/",
		},
		"token for itself": {
			login{file: robotKey(), account: robot},
			"cannot impersonate itself|Remove impersonate_service_account", "roles/",
		},
		"IAM switched off": {refusing(byKey, "iam.signJwt", 403, "SERVICE_DISABLED"), "iamcredentials.googleapis.com in", "roles/"},
		"IAM out of scope": {
			refusing(byKey, "iam.signJwt", 403, "ACCESS_TOKEN_SCOPE_INSUFFICIENT"),
			cloudPlatformScope, "roles/|" + orderScope,
		},
		"IAM token expired": {refusing(byKey, "iam.signJwt", 401, "ACCESS_TOKEN_EXPIRED"), "fetch a new one", "roles/"},
		"unknown account":   {refusing(byKey, "iam.signJwt", 404, "notFound"), target + " exists", "roles/"},

		"perimeter at STS":     {keyless(switches{PerimeterBlocks: "sts."}), perimeter, "roles/"},
		"perimeter at IAM":     {keyless(switches{PerimeterBlocks: "iam."}), perimeter, "roles/"},
		"perimeter at OAuth":   {keyless(switches{PerimeterBlocks: "oauth."}), perimeter, "roles/"},
		"perimeter at the API": {keyless(switches{PerimeterBlocks: "subscriptions."}), perimeter, "terraform plan"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := test.try(t)
			if err == nil || ClassOf(err) != Fatal || StatusOf(err) != 0 {
				t.Fatalf("got %#v", err)
			}
			advice := AsError(err).Cause + ": " + AsError(err).Remedy
			for want := range strings.SplitSeq(test.want, "|") {
				if !strings.Contains(advice, want) {
					t.Errorf("%q lacks %q", advice, want)
				}
			}
			for wrong := range strings.SplitSeq(test.not, "|") {
				if strings.Contains(advice, wrong) {
					t.Errorf("%q has %q", advice, wrong)
				}
			}
			if strings.Contains(err.Error(), jobToken) {
				t.Errorf("the job's token is shown: %v", err)
			}
		})
	}
}

func TestAnOutageAtAnyStepMayBeWaitedOut(t *testing.T) {
	logins := []login{{jobStatus: 503}, {fault: emulator.Fault{Method: "iam.signJwt", Status: 403, Reason: "RATE_LIMIT_EXCEEDED"}}}
	for _, method := range []string{"sts.token", "iam.signJwt", "oauth.token"} {
		logins = append(
			logins,
			login{fault: emulator.Fault{Method: method, Status: 503}},
			login{fault: emulator.Fault{Method: method, Status: 429}},
		)
	}
	for _, l := range logins {
		l.file, l.account, l.user = workload(), target, admin
		if _, _, err := l.try(t); ClassOf(err) != Busy || StatusOf(err) != 0 {
			t.Errorf("%+v gave %#v", l.fault, err)
		}
	}
}
