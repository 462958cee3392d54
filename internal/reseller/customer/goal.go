// Package customer plans and makes the changes to one of a reseller's customers, transfers included.
package customer

import (
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// The arguments, other than the fields, that a customer's steps and obstacles can point at.
const (
	ArgCreateIfMissing reconcile.Argument = "create_if_missing"
	ArgAllowCommitment reconcile.Argument = "allow_commitment"
	ArgDeletionPolicy  reconcile.Argument = "deletion_policy"
	ArgTransfer        reconcile.Argument = "transfer"
	// ArgTransferToken is a secret, so no diagnostic points at it.
	ArgTransferToken reconcile.Argument = "transfer_token"
)

// Goal is what a customer should be. A field left out is not managed.
type Goal struct {
	Fields          reseller.Fields
	CreateIfMissing bool
	// Transfer asks for a transfer with no token, which the customer has authorized in their
	// Admin console. A TransferToken asks for one too. These two and AllowCommitment count
	// only when the resource is created.
	Transfer        bool
	TransferToken   string
	AllowCommitment bool
	// Removal is TransferToDirect or empty. It is carried out only by a destroy.
	Removal reseller.Removal
}

func (g Goal) transfers() bool { return g.Transfer || g.TransferToken != "" }

// transferArgument is the one that asks for the transfer.
func (g Goal) transferArgument() reconcile.Argument {
	if g.TransferToken == "" {
		return ArgTransfer
	}
	return ArgTransferToken
}

func (g Goal) isTeam() bool { return g.Fields[reseller.FieldType] == reseller.TeamCustomer }

// Call is a kind of write to a customer.
type Call int

// The writes.
const (
	Patch Call = iota
	Create
	// Register gives Google the details of a customer who is to be transferred.
	Register
	TransferIn
	TransferOut
)

// Action is one write, as plain data.
type Action struct {
	Call   Call
	Fields reseller.Fields
	// AmongTeams marks a new team on a domain that has others.
	AmongTeams bool
	// Moves lists the subscriptions of a transfer, in the order in which they are sent.
	Moves []reseller.Subscription
	// Expected is what a customer who is created or transferred in should then hold.
	Expected reseller.Account
}

// Plan is the planner's answer for a customer.
type Plan = reconcile.Plan[Action]
