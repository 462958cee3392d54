package provider

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-log/tflog"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/roster"
)

const (
	defaultRequestTimeout  = "60s"
	defaultRetryTimeout    = "5m"
	defaultMaxDeferralDays = 366
	maxAccessTokenLength   = 16 << 10
)

var projectID = regexp.MustCompile(`^[\w.:-]+$`)

// settings reads the provider block and the environment, in that order.
type settings struct {
	block  providerModel
	getenv func(string) string
	diags  *diag.Diagnostics
}

// setting is a value, and the name of the argument or variable that gave it.
type setting struct {
	name, text string
	// argument is false if a diagnostic must not point at it: for a variable,
	// and for a secret, whose source line Terraform would print.
	argument bool
}

func (s settings) variable(name string) setting {
	return setting{name: name, text: input.Trim(s.getenv(name))}
}

func (s settings) lookUp(name string, value types.String, variables ...string) setting {
	found := setting{name, input.Trim(value.ValueString()), !providerSchema.Attributes[name].IsSensitive()}
	for _, variable := range variables {
		if found.text == "" {
			found = s.variable(variable)
		}
	}
	return found
}

// parse returns the zero value for a setting that is unset or invalid.
func parse[T any](s settings, given setting, parser func(string) (T, error)) (value T) {
	if given.text == "" {
		return value
	}
	value, err := parser(given.text)
	if err != nil && given.argument {
		s.diags.AddAttributeError(path.Root(given.name), "Invalid "+given.name, report.Sentence(err.Error()))
	} else if err != nil {
		s.diags.AddError("Invalid "+given.name, report.Sentence(err.Error()))
	}
	return value
}

func (s settings) connect(ctx context.Context, userAgent string) connection.Connection {
	block := s.block
	config := gapi.Config{
		EmulatorHost: parse(s, s.variable("GOOGLESUBS_EMULATOR_HOST"), gapi.ParseEmulatorHost),
		BillingProject: parse(
			s,
			s.lookUp("billing_project", block.BillingProject, "GOOGLE_BILLING_PROJECT", "GOOGLE_CLOUD_QUOTA_PROJECT"),
			parseProject,
		),
		RequestTimeout: s.timeout("request_timeout", block.RequestTimeout, defaultRequestTimeout, time.Millisecond),
		RetryTimeout:   s.timeout("retry_timeout", block.RetryTimeout, defaultRetryTimeout, 0),
		ReadOnly:       s.flag(block.ReadOnly, "GOOGLESUBS_READ_ONLY"),
		UserAgent:      userAgent,
		Log:            logRequest,
	}
	config.Credentials = s.credentials(config.EmulatorHost != "")
	playRoot := parse(s, s.lookUp("play_custom_endpoint", block.PlayCustomEndpoint), gapi.ParseEndpoint)
	resellerRoot := parse(s, s.lookUp("reseller_custom_endpoint", block.ResellerCustomEndpoint), gapi.ParseEndpoint)
	useV1, maxDeferralDays := s.useV1(), s.maxDeferralDays()
	connected := connection.New(gate.Settings{
		TestOnly:     s.flag(block.TestOnly, "GOOGLESUBS_TEST_ONLY"),
		SendAgain:    s.sendAgain(),
		RetryTimeout: config.RetryTimeout,
		JournalFile:  parse(s, s.lookUp("journal_file", block.JournalFile, "GOOGLESUBS_JOURNAL_FILE"), roster.ExpandPath),
	})

	playClient, playErr := play.NewClient(ctx, config, playRoot, useV1)
	resellerClient, resellerErr := reseller.NewClient(ctx, config, resellerRoot)
	if err := errors.Join(playErr, resellerErr); err != nil {
		s.diags.AddError("Cannot set up Google's client libraries", report.Sentence(err.Error()))
	}
	if s.diags.HasError() {
		return connection.NewPending()
	}
	connected.Play, connected.Reseller = playClient, resellerClient
	connected.PlayLimits = play.Limits{MaxDeferralDays: maxDeferralDays}
	return connected
}

// ClientsFromEnvironment connects as an empty provider block would.
func ClientsFromEnvironment(ctx context.Context, getenv func(string) string) (*play.Client, *reseller.Client, error) {
	var diags diag.Diagnostics
	connected := settings{getenv: getenv, diags: &diags}.connect(ctx, "terraform-provider-googlesubs/smoke")
	if problems := diags.Errors(); len(problems) > 0 {
		return nil, nil, fmt.Errorf("%s: %s", problems[0].Summary(), problems[0].Detail())
	}
	return connected.Play, connected.Reseller, nil
}

func (s settings) credentials(emulated bool) gapi.Credentials {
	if emulated {
		// Real credentials have no business going to an emulator.
		s.getenv = func(string) string { return "" }
	}
	key, token := s.lookUp("credentials", s.block.Credentials), s.lookUp("access_token", s.block.AccessToken)
	switch own := s.variable("GOOGLESUBS_CREDENTIALS"); {
	case key.text != "" && token.text != "":
		s.diags.AddError("Both credentials and access_token are set", "They name two callers. Remove one of them from the provider block.")
		return gapi.Credentials{}
	case key.text != "" || token.text != "":
	case own.text != "":
		key = own
	default:
		token = s.variable("GOOGLE_OAUTH_ACCESS_TOKEN")
		if token.text == "" {
			key = s.variable("GOOGLE_CREDENTIALS")
		}
	}
	credentials := gapi.Credentials{
		Key:         parse(s, key, gapi.LoadKey),
		AccessToken: parse(s, token, parseAccessToken),
		User: parse(
			s,
			s.lookUp("impersonated_user_email", s.block.ImpersonatedUserEmail, "GOOGLESUBS_IMPERSONATED_USER_EMAIL"),
			reseller.ParseEmail,
		),
		ServiceAccount: parse(
			s,
			s.lookUp("impersonate_service_account", s.block.ImpersonateServiceAccount, "GOOGLE_IMPERSONATE_SERVICE_ACCOUNT"),
			parseServiceAccount,
		),
	}
	if emulated && key.text == "" && token.text == "" {
		return gapi.Credentials{AccessToken: "no-token-is-needed"}
	}
	return credentials
}

func (s settings) timeout(name string, value types.String, fallback string, shortest time.Duration) time.Duration {
	given := s.lookUp(name, value)
	if given.text == "" {
		given.text = fallback
	}
	return parse(s, given, func(text string) (time.Duration, error) {
		duration, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(text, " ", "")))
		if err != nil || duration < shortest {
			return 0, fmt.Errorf("%q is not a positive duration with a unit, such as %q", text, fallback)
		}
		return duration, nil
	})
}

// flag reads a bool from the block, or else from the variable. It refuses a word that
// it does not know, so that a typing mistake cannot switch a guard off.
func (s settings) flag(value types.Bool, variable string) bool {
	if !value.IsNull() {
		return value.ValueBool()
	}
	return parse(s, s.variable(variable), func(text string) (bool, error) {
		word, err := input.Enum(text, "true", "false", "1", "0", "yes", "no", "on", "off")
		return word == "true" || word == "1" || word == "yes" || word == "on", err
	})
}

func (s settings) useV1() bool {
	version := parse(
		s,
		s.lookUp("play_api_version", s.block.PlayAPIVersion),
		func(text string) (string, error) { return input.Enum(text, "v2", "v1") },
	)
	if version == "v1" {
		s.diags.AddAttributeWarning(path.Root("play_api_version"), "Play API v1 is being shut down",
			play.V1Shutdown+" Remove play_api_version to use v2. No resource needs to change.")
	}
	return version == "v1"
}

func (s settings) maxDeferralDays() int64 {
	days := s.block.MaxDeferralDays
	if days.IsNull() {
		return defaultMaxDeferralDays
	}
	if days.ValueInt64() < 0 {
		s.diags.AddAttributeError(
			path.Root("max_deferral_days"),
			"Invalid max_deferral_days",
			"It must be a number of days, or 0 to forbid deferrals.",
		)
	}
	return days.ValueInt64()
}

func (s settings) sendAgain() (ids []string) {
	for _, element := range s.block.SendAgain.Elements() {
		id, _ := element.(types.String)
		ids = append(ids, strings.ToLower(input.Trim(id.ValueString())))
	}
	return ids
}

func parseAccessToken(text string) (string, error) {
	if strings.HasPrefix(text, "{") {
		return "", errors.New("it is JSON; give a key in credentials instead")
	}
	return input.Identifier(strings.TrimPrefix(text, "Bearer "), maxAccessTokenLength)
}

// parseServiceAccount is strict because the address goes into a URL unescaped.
func parseServiceAccount(text string) (string, error) {
	address, err := reseller.ParseEmail(text)
	if err != nil || strings.ContainsAny(address, `/\:?#%`) {
		return "", fmt.Errorf("%q is not a service account's address, such as terraform@my-project.iam.gserviceaccount.com", text)
	}
	return address, nil
}

func parseProject(text string) (string, error) {
	if !projectID.MatchString(text) {
		return "", fmt.Errorf("%q is not a project's ID or number", text)
	}
	return text, nil
}

func logRequest(ctx context.Context, event gapi.Event) {
	tflog.Debug(ctx, "Google API call", map[string]any{
		"method": event.Method, "path": event.Path, "status": event.Status,
		"duration_ms": event.Elapsed.Milliseconds(), "attempt": event.Attempt,
	})
}
