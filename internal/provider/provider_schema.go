package provider

import (
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/tally"
)

type providerModel struct {
	Credentials               types.String `tfsdk:"credentials"`
	AccessToken               types.String `tfsdk:"access_token"`
	ImpersonatedUserEmail     types.String `tfsdk:"impersonated_user_email"`
	ImpersonateServiceAccount types.String `tfsdk:"impersonate_service_account"`
	BillingProject            types.String `tfsdk:"billing_project"`
	PlayCustomEndpoint        types.String `tfsdk:"play_custom_endpoint"`
	ResellerCustomEndpoint    types.String `tfsdk:"reseller_custom_endpoint"`
	PlayAPIVersion            types.String `tfsdk:"play_api_version"`
	RequestTimeout            types.String `tfsdk:"request_timeout"`
	RetryTimeout              types.String `tfsdk:"retry_timeout"`
	MaxDeferralDays           types.Int64  `tfsdk:"max_deferral_days"`
	MaxPerRun                 types.Map    `tfsdk:"max_per_run"`
	SendAgain                 types.List   `tfsdk:"send_again"`
	JournalFile               types.String `tfsdk:"journal_file"`
	ReadOnly                  types.Bool   `tfsdk:"read_only"`
	TestOnly                  types.Bool   `tfsdk:"test_only"`
}

var providerSchema = schema.Schema{
	MarkdownDescription: "Manages Google Play subscription purchases and Google Workspace reseller subscriptions.",
	Attributes: map[string]schema.Attribute{
		"credentials": schema.StringAttribute{
			Optional: true, Sensitive: true,
			MarkdownDescription: "A service account key, a workload identity configuration or a gcloud login, " +
				"with or without a service account to impersonate. " +
				"Give its path, or its JSON, which may be wrapped in base64 or in a JSON string. " +
				"Defaults to `GOOGLESUBS_CREDENTIALS`, then `GOOGLE_CREDENTIALS`, then Application Default Credentials. " +
				"`GOOGLE_OAUTH_ACCESS_TOKEN` outranks the last two.",
		},
		"access_token": schema.StringAttribute{
			Optional: true, Sensitive: true,
			MarkdownDescription: "An OAuth access token, which the provider cannot renew. Conflicts with `credentials`. " +
				"Defaults to `GOOGLE_OAUTH_ACCESS_TOKEN`, which outranks `GOOGLE_CREDENTIALS` but not `GOOGLESUBS_CREDENTIALS`.",
		},
		"impersonated_user_email": schema.StringAttribute{
			Optional: true,
			MarkdownDescription: "The reseller's administrator to act as, by domain-wide delegation. Play calls never use it. " +
				"Defaults to `GOOGLESUBS_IMPERSONATED_USER_EMAIL`.",
		},
		"impersonate_service_account": schema.StringAttribute{
			Optional: true,
			MarkdownDescription: "A service account to call as. With `impersonated_user_email`, this gives delegation without a key. " +
				"Leave it out if the credentials already are that account, since Google does not let one impersonate itself. " +
				"Defaults to `GOOGLE_IMPERSONATE_SERVICE_ACCOUNT`.",
		},
		"billing_project": schema.StringAttribute{
			Optional: true,
			MarkdownDescription: "The Google Cloud project whose quota the calls use, sent as `X-Goog-User-Project`. " +
				"Defaults to `GOOGLE_BILLING_PROJECT`, then `GOOGLE_CLOUD_QUOTA_PROJECT`, then `quota_project_id` in the credentials file.",
		},
		"play_custom_endpoint": schema.StringAttribute{
			Optional:            true,
			MarkdownDescription: "Replaces the root URL `https://androidpublisher.googleapis.com/`. Plain HTTP is allowed only to loopback.",
		},
		"reseller_custom_endpoint": schema.StringAttribute{
			Optional:            true,
			MarkdownDescription: "Replaces the root URL `https://reseller.googleapis.com/`. Plain HTTP is allowed only to loopback.",
		},
		"play_api_version": schema.StringAttribute{
			Optional:            true,
			MarkdownDescription: "`v2` (the default), or `v1` for the older get, defer and cancel. " + play.V1Shutdown,
		},
		"request_timeout": schema.StringAttribute{
			Optional:            true,
			MarkdownDescription: "How long one request may take. Defaults to `60s`.",
		},
		"retry_timeout": schema.StringAttribute{
			Optional:            true,
			MarkdownDescription: "How long one read or change keeps trying. A request that is under way at that time may finish. Defaults to `5m`.",
		},
		"max_deferral_days": schema.Int64Attribute{
			Optional:            true,
			MarkdownDescription: "The longest deferral that a plan may hold, as a guard against a mistyped year. Defaults to 366.",
		},
		"max_per_run": schema.MapAttribute{
			Optional:    true,
			ElementType: types.Int64Type,
			MarkdownDescription: "Limits on what one run may do through this provider block, by counter: `" + strings.Join(
				tally.Names,
				"`, `",
			) + "`. " +
				"A plan that goes over one fails, and so does an apply that finds more to do. 0 forbids. No limit by default.",
		},
		"send_again": schema.ListAttribute{
			Optional:    true,
			ElementType: types.StringType,
			MarkdownDescription: "The IDs of [unconfirmed writes](guides/faults.md#unconfirmed-writes) that you have found did not take " +
				"effect, as a plan's warning gives them. " +
				"Each is then sent once more. An ID that has been used does nothing, and can stay. None by default.",
		},
		"journal_file": schema.StringAttribute{
			Optional: true,
			MarkdownDescription: "A file to which every apply appends a [record of its writes](guides/journal.md), as JSON Lines. " +
				"If the file cannot be written, no write is sent. Defaults to `GOOGLESUBS_JOURNAL_FILE`, and then to no journal.",
		},
		"read_only": schema.BoolAttribute{
			Optional: true,
			MarkdownDescription: "Lets plans work and refuses every write. Reseller calls then ask for the read-only scope. " +
				"Defaults to `GOOGLESUBS_READ_ONLY`, then false.",
		},
		"test_only": schema.BoolAttribute{
			Optional: true,
			MarkdownDescription: "Allows writes only to Play test purchases, and to customers whose domain starts with `goog-test`. " +
				"Defaults to `GOOGLESUBS_TEST_ONLY`, then false.",
		},
	},
}
