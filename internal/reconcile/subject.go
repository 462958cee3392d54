package reconcile

// Subject says what a goal is about, in words that are the same however the user named it.
// The gate compares the subjects of all the resources and books in a run.
type Subject struct {
	// Key is the same for two resources exactly if they manage the same thing.
	Key string
	// Aliases are the other keys under which a book or a resource could name the subject before it has read Google.
	Aliases []string
	// Owner is the customer or purchase that it belongs to. Only one resource at a time
	// writes to an owner. It is empty if only a read can tell.
	Owner string
	// Customer is the domain of the reseller's customer, for the journal. It is empty for Google Play.
	Customer string
	// Needs lists the keys of what else the goal relies on.
	Needs []string
	// Ends lists the keys of what reaching the goal takes away.
	Ends []string
	// Brings is true if the goal would create its subject if that did not exist.
	Brings bool
	// Gone is true if the read shows that the subject does not exist.
	Gone bool
	// Test is true only if the read proves that no real money is at stake. Without
	// it, nothing is written under test_only, and NotATest may say why.
	Test     bool
	NotATest Reason
}

// Reason is a problem, as a clause that names its subject, with the way out.
type Reason struct{ Problem, Remedy string }
