package tokens

import "terraform-provider-googlesubs/internal/emulator/api"

// The values of Switches.IAMRole.
const (
	tokenCreator         = "serviceAccountTokenCreator"
	workloadIdentityUser = "workloadIdentityUser"
	noRole               = "none"
)

// Switches say what the administrators have set up. At their zero values every
// caller has been granted everything.
type Switches struct {
	// DelegatedScopes are the scopes of the domain-wide delegation, separated by commas.
	DelegatedScopes string `json:"delegated_scopes,omitempty"`
	// DelegatedUser is the only user that exists.
	DelegatedUser string `json:"delegated_user,omitempty"`
	// IAMRole is what callers hold on every service account.
	IAMRole string `json:"iam_role,omitempty"`
	// WorkloadAudience is the only workload identity provider that exists.
	WorkloadAudience string `json:"workload_audience,omitempty"`
	// WorkloadToken is the only subject token that meets its attribute condition.
	WorkloadToken string `json:"workload_token,omitempty"`
	// PerimeterBlocks puts the methods whose names start with it behind VPC Service Controls.
	PerimeterBlocks string `json:"perimeter_blocks,omitempty"`
}

// Check refuses a value that a setting does not have.
func (s Switches) Check() error {
	return api.OneOf("iam_role", s.IAMRole, tokenCreator, workloadIdentityUser, noRole)
}

// admits reports whether a setting allows the value. An empty setting allows every value.
func admits(only, given string) bool { return only == "" || only == given }
