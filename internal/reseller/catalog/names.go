package catalog

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/agext/levenshtein"
)

// namesOnly lists the SKUs for which Google documents a name but no rules. The planners treat them like SKUs that they do not know.
var namesOnly = []Product{
	{id: "1010020035", Name: "Google Workspace Business Continuity"},
	{id: "1010020036", Name: "Google Workspace Business Continuity Plus"},
	{id: "1010330003", Name: "Google Voice Starter"},
	{id: "1010330004", Name: "Google Voice Standard"},
	{id: "1010330002", Name: "Google Voice Premier"},
	{id: "1010380001", Name: "AppSheet Core"},
	{id: "1010380002", Name: "AppSheet Enterprise Standard"},
	{id: "1010380003", Name: "AppSheet Enterprise Plus"},
	{id: "1010540001", Name: "AppSheet User Pass"},
	{id: "1010470003", Name: "Gemini Business"},
	{id: "1010470001", Name: "Gemini Enterprise", aliases: []string{"Gemini Enterprise - Legacy"}},
	{id: "1010470008", Name: "Google AI Ultra for Business", aliases: []string{"AI Ultra Access"}},
	{id: "1010470009", Name: "AI Expanded Access"},
	{id: "1010470006", Name: "AI Security", aliases: []string{"Gemini Security"}},
	{id: "1010470007", Name: "AI Meetings and Messaging", aliases: []string{"Gemini Meet"}},
	{id: "1010470002", Name: "Gemini Labs"},
	{id: "1010400001", Name: "Chrome Enterprise Premium"},
	{id: "1010430001", Name: "Google Workspace Additional Storage"},
	{id: "1010390001", Name: "Assured Controls"},
	{id: "1010390002", Name: "Assured Controls Plus"},
	{id: "1010500001", Name: "Colab Pro"},
	{id: "1010500002", Name: "Colab Pro+"},
	{id: "1010350001", Name: "Cloud Search"},
	{id: "1010360001", Name: "Google Meet Global Dialing"},
	{id: "1010070001", Name: "Google Workspace for Education Fundamentals"},
	{id: "1010310005", Name: "Google Workspace for Education Standard"},
	{id: "1010310008", Name: "Google Workspace for Education Plus"},
	{
		id: "1010370001", Name: "Google Workspace for Education: Teaching and Learning Upgrade",
		aliases: []string{"Teaching and Learning Upgrade"},
	},
	{id: "1010340002", Name: "Google Workspace Business - Archived User", aliases: []string{"G Suite Business - Archived User"}},
	{id: "Google-Vault-Former-Employee", Name: "Google Vault - Former Employee"},
	{id: "Google-Apps-Lite", Name: "G Suite Lite"},
	driveStorage("20GB"), driveStorage("50GB"), driveStorage("200GB"), driveStorage("400GB"),
	driveStorage("1TB"), driveStorage("2TB"), driveStorage("4TB"), driveStorage("8TB"), driveStorage("16TB"),
}

func driveStorage(size string) Product {
	return Product{id: "Google-Drive-storage-" + size, Name: "Google Drive storage " + size}
}

var namesBySKU, skusByName = indexNames()

func indexNames() (names, skus map[string]string) {
	names, skus = map[string]string{}, map[string]string{}
	for _, sold := range slices.Concat(products, namesOnly) {
		names[sold.id] = sold.Name
		for _, name := range append([]string{sold.Name}, sold.aliases...) {
			skus[nameKey(name)] = sold.id
		}
	}
	return names, skus
}

// SKUNamed finds a SKU by its name, in any case and spacing, and with or without
// "Google Workspace".
func SKUNamed(name string) (id string, ok bool) {
	id, ok = skusByName[nameKey(name)]
	return id, ok
}

// SKUName returns the name of a SKU, or "" if it is not known.
func SKUName(id string) string { return namesBySKU[id] }

var signs = strings.NewReplacer("+", "plus", "&", "and")

// nameKey is the same for all spellings of one name.
func nameKey(name string) string {
	name, _, _ = strings.Cut(strings.ToLower(name), "(formerly")
	key := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, signs.Replace(name))
	for _, prefix := range []string{"google", "workspace", "for"} {
		key = strings.TrimPrefix(key, prefix)
	}
	return strings.TrimSuffix(key, "edition")
}

// Suggest offers, as a sentence, the few SKUs that a text is most like: those whose names start with it,
// then those that contain it, and then those that a few slips would turn it into. It is empty if none is near.
func Suggest(text string) string {
	const offered, lettersPerSlip, longestText = 4, 4, 255
	type candidate struct {
		id       string
		distance int
	}
	key := nameKey(text[:min(len(text), longestText)])
	if len(key) < lettersPerSlip {
		return ""
	}
	var all []candidate
	for _, sold := range slices.Concat(products, namesOnly) {
		name := nameKey(sold.Name)
		switch {
		case strings.HasPrefix(name, key):
			all = append(all, candidate{sold.id, -2})
		case strings.Contains(name, key):
			all = append(all, candidate{sold.id, -1})
		default:
			all = append(all, candidate{sold.id, min(levenshtein.Distance(key, name, nil), levenshtein.Distance(key, nameKey(sold.id), nil))})
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) })
	if all[0].distance > len(key)/lettersPerSlip {
		return ""
	}
	var labels []string
	for _, c := range all[:offered] {
		if c.distance < 0 || c.distance == all[0].distance {
			labels = append(labels, Label(c.id))
		}
	}
	return "Nearest: " + strings.Join(labels, ", ") + ". "
}
