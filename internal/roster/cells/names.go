package cells

import (
	"regexp"
	"strings"
)

var googlesID = regexp.MustCompile(`^C\d[0-9A-Za-z]*$`)

// IsUniqueID reports whether a customer's name has the form of Google's unique IDs, such as C01abc234.
func IsUniqueID(name string) bool { return googlesID.MatchString(name) }

// IsDomain tells a customer's domain from a unique ID.
func IsDomain(name string) bool { return strings.Contains(name, ".") }
