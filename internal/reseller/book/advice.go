package book

import (
	"regexp"
	"strings"

	"terraform-provider-googlesubs/internal/reconcile"
)

// The planners advise in the words of HCL. These patterns find an argument that is also a column, with its value or its removal.
var (
	columnName = "(" + strings.Join(columnNames(), "|") + ")"
	assignment = regexp.MustCompile(`\b([Ss]et |[Kk]eep |apply )?` + columnName + ` = ("[^"]*"|\w+(?: or more| or fewer)?)`)
	removal    = regexp.MustCompile(`\b([Rr])emove ` + columnName + `\b`)
)

func columnNames() (names []string) {
	for _, definition := range definitions {
		names = append(names, string(definition.Name))
	}
	return names
}

// sentences words an obstacle for someone who edits cells: "set allow_commitment = true" becomes "write yes under allow_commitment".
func sentences(obstacle reconcile.Obstacle) string {
	remedy := assignment.ReplaceAllStringFunc(obstacle.Remedy, func(found string) string {
		parts := assignment.FindStringSubmatch(found)
		verb := strings.NewReplacer("set", "write", "Set", "Write").Replace(parts[1])
		value := strings.Trim(parts[3], `"`)
		if value == "true" || value == "false" {
			value = Flag(value == "true")
		}
		return verb + value + " under " + parts[2]
	})
	remedy = removal.ReplaceAllStringFunc(remedy, strings.NewReplacer("remove ", "clear ", "Remove ", "Clear ").Replace)
	remedy = strings.ReplaceAll(remedy, "or remove it", "or clear the cell")
	text := strings.Join(strings.Fields(obstacle.Summary+". "+remedy), " ")
	return strings.ReplaceAll(text, "postal_address.", "")
}
