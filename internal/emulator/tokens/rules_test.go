package tokens_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/tokens"
)

func TestACallWithoutATokenIsRefused(t *testing.T) {
	recorder := httptest.NewRecorder()
	emulator.New().ServeHTTP(recorder, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/apps/reseller/v1/subscriptions", nil))
	if recorder.Code != http.StatusUnauthorized {
		t.Errorf("got %d", recorder.Code)
	}
}

func TestEachRefusalHasGooglesShape(t *testing.T) {
	const (
		signJWT  = "/v1/projects/-/serviceAccounts/robot@project.example:signJwt"
		exchange = "grant_type=urn:ietf:params:oauth:grant-type:token-exchange&subject_token=job&audience=pool"
		info     = `{"@type":"type.googleapis.com/google.rpc.ErrorInfo","reason":`
	)
	for _, test := range []struct {
		switches, path, body string
		status               int
		want                 string
	}{
		{
			`"workload_token": "other"`, "/v1/token", exchange, 400,
			`{"error":"unauthorized_client","error_description":"The given credential is rejected by the attribute condition."}`,
		},
		{`"workload_audience": "other"`, "/v1/token", exchange, 400, `{"error":"invalid_target",`},
		{`"workload_audience": "pool", "workload_token": "job"`, "/v1/token", exchange, 200, `"access_token"`},
		{
			`"iam_role": "workloadIdentityUser"`, signJWT, "{}", 403,
			`"status":"PERMISSION_DENIED","details":[` + info + `"IAM_PERMISSION_DENIED"}]`,
		},
		{`"iam_role": "workloadIdentityUser"`, strings.Replace(signJWT, "signJwt", "generateAccessToken", 1), "{}", 200, `"accessToken"`},
		{`"perimeter_blocks": "iam."`, signJWT, "{}", 403, tokens.PerimeterID + `"}]},` + info + `"SECURITY_POLICY_VIOLATED"}]`},
		{`"perimeter_blocks": "iam."`, "/v1/token", exchange, 200, `"access_token"`},
	} {
		google := emulator.New()
		if err := google.Load(strings.NewReader(`{"switches": {` + test.switches + `}}`)); err != nil {
			t.Fatal(err)
		}
		recorder := httptest.NewRecorder()
		request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, test.path, strings.NewReader(test.body))
		request.Header.Set("Authorization", "Bearer any")
		google.ServeHTTP(recorder, request)
		if recorder.Code != test.status || !strings.Contains(recorder.Body.String(), test.want) {
			t.Errorf("%s at %s: got %d %s", test.switches, test.path, recorder.Code, recorder.Body)
		}
	}
}
