package reseller

import (
	"slices"
	"strings"
)

// No list of SKUs is complete, so what is known here only ever adds an
// obstacle. A SKU that is not known is left to Google to judge.

// editionLadder orders the main Workspace editions from lowest to highest.
var editionLadder = []string{
	"1010020027", // Business Starter
	"1010020028", // Business Standard
	"1010020025", // Business Plus
	"1010020026", // Enterprise Standard
	"1010020020", // Enterprise Plus
}

// isEdition reports whether a SKU is known to be an edition of Workspace.
func isEdition(sku string) bool {
	return strings.HasPrefix(sku, "101002") || strings.HasPrefix(sku, "101006") || strings.HasPrefix(sku, "Google-Apps")
}

func isAddOn(sku string) bool {
	return strings.HasPrefix(sku, "Google-Vault") || strings.HasPrefix(sku, "Google-Drive-storage")
}

func isDowngrade(from, to string) bool {
	rank := slices.Index(editionLadder, to)
	return rank >= 0 && rank < slices.Index(editionLadder, from)
}

// areDifferentProducts reports whether no switch can lead from one to the other.
func areDifferentProducts(from, to string) bool {
	return isEdition(from) && isAddOn(to) || isAddOn(from) && isEdition(to)
}
