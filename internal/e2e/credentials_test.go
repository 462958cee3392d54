package e2e

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terraform-provider-googlesubs/internal/emulator"
)

const (
	robot     = "robot@project.iam.gserviceaccount.com"
	admin     = "admin@reseller.example"
	asAdmin   = `impersonated_user_email = "` + admin + `"`
	fromKey   = `credentials = "key.json"`
	playScope = "https://www.googleapis.com/auth/androidpublisher"
	appsScope = "https://www.googleapis.com/auth/apps.order"

	gcloudLogin = `{"type": "authorized_user", "client_id": "id", "client_secret": "gcloud-client-secret",
		"refresh_token": "gcloud-refresh-token", "quota_project_id": "my-quota"}`
)

var privateKey = sync.OnceValue(func() string {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		panic(err)
	}
	return string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)}))
})

func serviceAccountKey(tokenURL string) string {
	return fmt.Sprintf(
		"{\n  \"type\": \"service_account\",\n  \"client_email\": %q,\n  \"client_id\": \"1234567890\",\n"+
			"  \"token_uri\": %q,\n  \"private_key\": %q\n}\n",
		robot,
		tokenURL,
		privateKey(),
	)
}

func googleKey() string { return serviceAccountKey("https://oauth2.googleapis.com/token") }

// lastCall returns the latest call of a method.
func (w *world) lastCall(method string) emulator.Call {
	w.Helper()
	for _, call := range slices.Backward(w.google.Calls()) {
		if call.Method == method {
			return call
		}
	}
	w.Fatalf("no call of %s in %+v", method, w.google.Calls())
	return emulator.Call{}
}

func (w *world) callers() (play, reseller emulator.Call) {
	w.Helper()
	return w.lastCall("purchases.subscriptionsv2.get"), w.lastCall("subscriptions.list")
}

// asIfGoogle reaches the emulator by custom endpoints, so that credentials in the environment count.
func (w *world) asIfGoogle(arguments ...string) string {
	w.setenv("GOOGLESUBS_EMULATOR_HOST=")
	return providerBlock(append(arguments, `play_custom_endpoint = "http://`+w.host+`"`, `reseller_custom_endpoint = "http://`+w.host+`"`)...)
}

func TestAKeyServesEachAPIOnFirstUse(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, aSubscription())
	w.write("key.json", googleKey())
	w.configure(providerBlock(fromKey, asAdmin, `billing_project = " my-project "`), purchase())
	w.run("validate").succeeds()
	equal(t, "calls in validate", len(w.google.Calls()), 0)
	w.plan().succeeds()
	equal(t, "calls for Play alone", len(w.google.Calls()), 2)

	w.configure(providerBlock(fromKey, asAdmin, `billing_project = " my-project "`), purchase(), subscription()).plan().succeeds()
	play, reseller := w.callers()
	equal(t, "Play", play.Caller+" "+play.Scope+" "+play.BillingProject, robot+" "+playScope+" my-project")
	equal(t, "Reseller", reseller.Caller+" "+reseller.Scope+" "+reseller.BillingProject, admin+" "+appsScope+" my-project")

	w.configure(providerBlock(fromKey), subscription()).plan().fails("no reseller access", robot, "Set impersonated_user_email")
}

func TestAKeyHoweverItWasSaved(t *testing.T) {
	w := newWorld(t, aPurchase())
	key := googleKey()
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		encoded, err := unicode.UTF16(order, mark).NewEncoder().String(strings.ReplaceAll(key, "\n", "\r\n"))
		w.must(err)
		return encoded
	}
	encode := func(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }
	w.write("home.json", key)
	forms := []string{
		strconv.Quote(key),
		strconv.Quote("\ufeff" + key),
		strconv.Quote(" " + encode(key) + "\n"),
		strconv.Quote(encode(utf16(unicode.LittleEndian, unicode.UseBOM))),
		`jsonencode(file("home.json"))`,
		`"~/home.json"`,
		`" home.json\r\n"`,
		strconv.Quote(w.write("bom.json", "\ufeff"+strings.ReplaceAll(key, "\n", "\r\n"))),
		strconv.Quote(w.write("le.json", utf16(unicode.LittleEndian, unicode.UseBOM))),
		strconv.Quote(w.write("be.json", utf16(unicode.BigEndian, unicode.IgnoreBOM))),
		strconv.Quote(w.write("key.b64", encode(key)[:76]+"\n"+encode(key)[76:])),
	}
	var config []string
	for i, form := range forms {
		alias := fmt.Sprint("form", i)
		config = append(config, providerBlock(`alias = "`+alias+`"`, "credentials = "+form), namedPurchase(alias, "provider = googlesubs."+alias))
	}
	w.configure(config...).plan().isSilent()
	asRobot := slices.DeleteFunc(
		w.google.Calls(),
		func(call emulator.Call) bool { return call.Method == "oauth.token" || call.Caller != robot },
	)
	equal(t, "reads with the key", len(asRobot), len(forms))
}

func TestABadKeyIsNamedAndNeverQuoted(t *testing.T) {
	w := newWorld(t)
	key, body := googleKey(), strings.Split(privateKey(), "\n")[2]
	otherUniverse := strings.Replace(key, "{", `{"universe_domain": "sovereign.example",`, 1)
	for given, cause := range map[string]string{
		key[:len(key)/2]:                       "is cut short",
		key + ",}":                             "not valid JSON",
		strings.Replace(key, "\n}", ",\n}", 1): "not valid JSON",
		base64.StdEncoding.EncodeToString([]byte(key))[:1001]: "is cut short",
		strings.Replace(key, body, body[:30], 1):              `"private_key" is missing, cut short or damaged`,
		key[len(key)/2:]:                                      "not key JSON",
		privateKey():                                          "bare private key",
		`{"installed": {"client_secret": "` + body + `"}}`:    "OAuth client file",
		otherUniverse:                                         `"universe_domain" is sovereign.example`,
		"keys/missing.json":                                   "no file exists at keys/missing.json",
		w.write("huge.json", strings.Repeat(" ", 300<<10)):    "larger than 256 KiB",
	} {
		result := w.configure(providerBlock("credentials = "+strconv.Quote(given)), purchase()).plan().fails("Invalid credentials", cause)
		for line := range strings.Lines(privateKey()) {
			if len(line) > 40 && strings.Contains(result.Stdout+result.Log, line[:20]) {
				t.Fatalf("the key is quoted: %s", result)
			}
		}
	}
}

func TestImpersonation(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, aSubscription())
	w.write("subject.txt", "an-oidc-token")
	workload := `{"type": "external_account",
		"audience": "//iam.googleapis.com/projects/1/locations/global/workloadIdentityPools/ci/providers/git",
		"subject_token_type": "urn:ietf:params:oauth:token-type:jwt",
		"token_url": "https://sts.googleapis.com/v1/token", "credential_source": {"file": "subject.txt"}}`
	const target = "target@project.iam.gserviceaccount.com"
	for _, source := range []string{googleKey(), gcloudLogin, workload} {
		w.google.ClearCalls()
		w.write("key.json", source)
		w.configure(providerBlock(fromKey, asAdmin, `impersonate_service_account = "`+target+`"`), purchase(), subscription()).plan().isSilent()
		play, reseller := w.callers()
		equal(t, "Play", play.Caller+" "+play.Scope+play.BillingProject, target+" "+playScope)
		equal(t, "Reseller", reseller.Caller+" "+reseller.Scope, admin+" "+appsScope)
		contains(t, w.lastCall("iam.signJwt").URL, target)
	}
	w.configure(providerBlock(fromKey), purchase()).plan().isSilent()
	equal(t, "scope of the workload's own token", w.lastCall("purchases.subscriptionsv2.get").Scope, playScope)

	w.write("key.json", `{"type": "impersonated_service_account", "source_credentials": `+googleKey()+`,
		"service_account_impersonation_url":
			"https://iamcredentials.googleapis.com/v1/projects/-/serviceAccounts/`+target+`:generateAccessToken"}`)
	w.plan().isSilent()
	play := w.lastCall("purchases.subscriptionsv2.get")
	equal(t, "a file that impersonates with a key", play.Caller+" "+play.Scope, target+" "+playScope)

	w.write("key.json", gcloudLogin)
	w.plan().isSilent()
	equal(t, "gcloud's quota project", w.lastCall("purchases.subscriptionsv2.get").BillingProject, "my-quota")
	w.configure(providerBlock(fromKey, asAdmin), subscription()).
		plan().
		fails("cannot act as impersonated_user_email", "impersonate_service_account")
}

// The advice of each refusal is followed, until the setup of the guide works.
func TestKeylessDelegationIsSetUpByFollowingTheAdvice(t *testing.T) {
	const audience = "//iam.googleapis.com/projects/1/locations/global/workloadIdentityPools/billing/providers/github"
	w := newWorld(t, acme, aSubscription(),
		`{"switches": {"workload_token": "another-job", "iam_role": "workloadIdentityUser", "delegated_scopes": "`+playScope+`"}}`)
	w.write("subject.txt", "this-job")
	w.write("key.json", `{"type": "external_account", "audience": "`+audience+`", "subject_token_type": "urn:ietf:params:oauth:token-type:jwt",
		"token_url": "https://sts.googleapis.com/v1/token", "credential_source": {"file": "subject.txt"},
		"service_account_impersonation_url":
			"https://iamcredentials.googleapis.com/v1/projects/-/serviceAccounts/`+robot+`:generateAccessToken"}`)

	w.configure(providerBlock(fromKey, asAdmin, `impersonate_service_account = "`+robot+`"`), subscription())
	w.plan().fails("attribute condition rejects this job", audience)
	w.load(`{"switches": {"workload_token": "this-job"}}`)
	w.plan().fails("cannot impersonate itself", "Remove impersonate_service_account")
	w.configure(providerBlock(fromKey, asAdmin), subscription())
	w.plan().fails("roles/iam.serviceAccountTokenCreator on "+robot, "workloadIdentityUser is not enough")
	w.load(`{"switches": {"iam_role": "serviceAccountTokenCreator"}}`)
	w.plan().fails("domain-wide delegation is not granted", appsScope, robot)
	w.load(`{"switches": {"delegated_scopes": "` + appsScope + `"}}`)
	w.plan().isSilent()
	equal(t, "caller", w.lastCall("subscriptions.list").Caller, admin)
}

func TestAProxyThatAsksForALoginFailsAtOnce(t *testing.T) {
	w := newWorld(t)
	var connects atomic.Int32
	w.intercept(func(response http.ResponseWriter, request *http.Request) bool {
		if request.Method == http.MethodConnect {
			connects.Add(1)
		}
		response.WriteHeader(http.StatusProxyAuthRequired)
		return true
	})
	w.setenv("HTTPS_PROXY=http://me:wrong-password@"+w.host, "NO_PROXY=")
	result := w.configure(providerBlock(`play_custom_endpoint = "https://play.example/"`), purchase()).
		plan().
		fails("the proxy asks for a login", "HTTPS_PROXY")
	equal(t, "tries", connects.Load(), 1)
	equal(t, "the password is shown", strings.Contains(result.Stdout+result.Log, "wrong-password"), false)
}

func TestWhereTheQuotaProjectComesFrom(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.write("key.json", gcloudLogin)
	billed := func(want string, arguments ...string) {
		t.Helper()
		w.configure(providerBlock(append(arguments, fromKey)...), purchase()).plan().succeeds()
		equal(t, "quota project", w.lastCall("purchases.subscriptionsv2.get").BillingProject, want)
	}

	// Each source outranks the ones before it, and the first outranks the file.
	w.setenv("GOOGLE_CLOUD_QUOTA_PROJECT=from-cloud\n")
	billed("from-cloud")
	w.setenv("GOOGLE_BILLING_PROJECT=from-billing")
	billed("from-billing")
	billed("from-block", `billing_project = "from-block"`)
}

func TestWhereCredentialsComeFrom(t *testing.T) {
	w := newWorld(t, aPurchase())
	var bearer atomic.Pointer[string]
	w.intercept(func(response http.ResponseWriter, request *http.Request) bool {
		if strings.HasPrefix(request.URL.Path, "/computeMetadata/") {
			_, _ = io.WriteString(response, `{"access_token": "from-metadata", "expires_in": 3600, "token_type": "Bearer"}`)
			return true
		}
		bearer.Store(new(request.Header.Get("Authorization")))
		return false
	})
	keyOf := func(name string) string {
		return strings.Replace(serviceAccountKey("http://"+w.host+"/token"), robot, name, 1)
	}
	calledAs := func(want string, arguments ...string) {
		t.Helper()
		w.configure(w.asIfGoogle(arguments...), purchase()).plan().succeeds()
		contains(t, w.lastCall("purchases.subscriptionsv2.get").Caller+" "+*bearer.Load(), want)
	}

	// Each source outranks the ones before it.
	calledAs("from-metadata", `credentials = ""`)
	w.must(os.MkdirAll(filepath.Join(w.Dir, ".config", "gcloud"), 0o700))
	w.write(".config/gcloud/application_default_credentials.json", keyOf("from-gcloud"))
	calledAs("from-gcloud")
	w.setenv("GOOGLE_APPLICATION_CREDENTIALS=" + w.write("adc.json", "\ufeff"+keyOf("from-adc")))
	calledAs("from-adc")
	w.setenv("GOOGLE_CREDENTIALS=" + keyOf("from-google"))
	calledAs("from-google")
	w.setenv("GOOGLE_OAUTH_ACCESS_TOKEN=from-variable\n")
	calledAs("Bearer from-variable")
	w.setenv("GOOGLESUBS_CREDENTIALS=" + keyOf("from-own"))
	calledAs("from-own")
	calledAs("Bearer from-block", `access_token = "from-block"`)

	w.setenv("GOOGLESUBS_EMULATOR_HOST="+w.host, "GOOGLESUBS_CREDENTIALS=not a key")
	w.configure(purchase()).plan().succeeds()
	equal(t, "token for the emulator", *bearer.Load(), "Bearer no-token-is-needed")
}

func TestReadOnly(t *testing.T) {
	w := newWorld(t, aPurchase(), acme, aSubscription())
	w.write("key.json", googleKey())
	w.setenv("GOOGLESUBS_READ_ONLY=TRUE")
	w.configure(
		providerBlock(fromKey, asAdmin),
		purchase(deferToMarch),
		subscription(suspend),
		customer(`domain = "new.example"`, newCustomerDetails),
	)
	w.plan().warns("by 59 days")
	equal(t, "scope", w.lastCall("subscriptions.list").Scope, appsScope+".readonly")
	w.applySaved().fails(thePurchase, "read-only").fails(theSubscription, "read-only").fails(theCustomer, "read-only")
	w.wrote()

	w.setenv("GOOGLESUBS_READ_ONLY=ture")
	w.plan().fails("Invalid GOOGLESUBS_READ_ONLY")
}

func TestEachRefusalHasItsRemedyAndFailsAtOnce(t *testing.T) {
	t.Parallel()
	const get, list, oauth = "purchases.subscriptionsv2.get", "subscriptions.list", "oauth.token"
	for _, test := range []struct {
		method string
		status int
		reason string
		want   []string
	}{
		{get, 400, "invalid", []string{"malformed", "order ID"}},
		{get, 400, "invalidValue", []string{"malformed"}},
		{get, 400, "purchaseTokenMismatch", []string{"another app"}},
		{get, 404, "notFound", []string{"does not know the purchase token"}},
		{get, 401, "permissionDenied", []string{"invite " + robot, "24 to 48 hours"}},
		{get, 403, "userInsufficientPermission", []string{"Manage orders and subscriptions"}},
		{get, 403, "projectNotLinked", []string{"not linked"}},
		{get, 403, "accessNotConfigured", []string{"Enable the API"}},
		{get, 403, "insufficientPermissions", []string{playScope}},
		{list, 403, "dailyLimitExceeded", []string{"Run again tomorrow"}},
		{list, 400, "invalid", []string{"use the unique ID"}},
		{oauth, 401, "unauthorized_client", []string{"client ID 1234567890", appsScope, "Manage Domain Wide Delegation"}},
		{oauth, 400, "invalid_grant", []string{admin, "deleted or disabled", "clock"}},
		{"iam.signJwt", 403, "forbidden", []string{"roles/iam.serviceAccountTokenCreator"}},
	} {
		t.Run(test.method+" "+test.reason, func(t *testing.T) {
			w := newWorld(t)
			w.write("key.json", googleKey())
			settings, config := []string{fromKey, asAdmin}, subscription()
			switch test.method {
			case get:
				config = purchase()
			case oauth:
				config += namedSubscription("second")
			case "iam.signJwt":
				settings = append(settings, `impersonate_service_account = "`+robot+`"`)
			}
			w.inject(emulator.Fault{Kind: emulator.Refuse, Method: test.method, Status: test.status, Reason: test.reason, Times: -1})
			w.configure(providerBlock(settings...), config).plan().fails(test.want...)
			refused := slices.DeleteFunc(w.google.Calls(), func(call emulator.Call) bool { return call.Fault == "" })
			equal(t, "tries", len(refused), 1)
		})
	}
}

func TestATokenEndpointOutagePasses(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.write("key.json", googleKey())
	w.inject(
		emulator.Fault{Kind: emulator.Refuse, Method: "oauth.token", Status: 503},
		emulator.Fault{Kind: emulator.Empty, Method: "oauth.token"},
		emulator.Fault{Kind: emulator.Drop, Method: "oauth.token"},
	)
	w.configure(providerBlock(fromKey), purchase()).plan().isSilent()
}

func TestCredentialsNeverFollowARedirect(t *testing.T) {
	w := newWorld(t)
	var reached atomic.Bool
	elsewhere := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	defer elsewhere.Close()
	w.intercept(func(response http.ResponseWriter, request *http.Request) bool {
		http.Redirect(response, request, elsewhere.URL+request.URL.Path, http.StatusTemporaryRedirect)
		return true
	})
	w.write("key.json", googleKey())
	impersonating := `impersonate_service_account = "` + robot + "\"\naccess_token = \"secret\""
	for _, credentials := range []string{`access_token = "secret"`, fromKey, impersonating} {
		w.configure(providerBlock(impatient, credentials), purchase(), subscription()).
			plan().
			fails(thePurchase, "redirect").
			fails(theSubscription, "redirect")
	}
	equal(t, "the redirect was followed", reached.Load(), false)
}

func TestBadProviderSettings(t *testing.T) {
	w := newWorld(t)
	w.configure(providerBlock(fromKey, `access_token = "x"`,
		`play_custom_endpoint = "http://play.example/"`,
		`reseller_custom_endpoint = "reseller.example"`,
		`play_api_version = "v3"`, `request_timeout = "60"`, `max_deferral_days = -1`, `billing_project = "a\nb"`), purchase()).
		plan().
		fails("Both credentials and access_token").
		fails("play_custom_endpoint", "only to loopback").
		fails("reseller_custom_endpoint", "not a URL").
		fails("play_api_version", "v2, v1").
		fails("request_timeout", "with a unit").
		fails("max_deferral_days").
		fails("billing_project")
	w.setenv("GOOGLESUBS_EMULATOR_HOST=emulator.example:8085")
	w.configure(providerBlock(`impersonate_service_account = "a/../b@project.example"`), purchase()).plan().
		fails("GOOGLESUBS_EMULATOR_HOST", "loopback").fails("impersonate_service_account")
}
