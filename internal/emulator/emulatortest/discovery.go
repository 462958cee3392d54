package emulatortest

import (
	"encoding/json"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

type discovery struct {
	Resources map[string]discovery
	Methods   map[string]Method
	Schemas   map[string]Property
}

// Method is a call in a discovery document.
type Method struct {
	ID, Path, HTTPMethod string
	Request, Response    Property
	Parameters           map[string]Property
}

// Property is a schema, a field or a parameter.
type Property struct {
	Ref                       string `json:"$ref"`
	Type, Format, Description string
	Enum                      []string
	Items                     *Property
	Properties                map[string]Property
}

// Discovery is one of Google's discovery documents.
type Discovery struct {
	// Methods are named as routes are.
	Methods map[string]Method
	Schemas map[string]Property
}

// LoadDiscovery reads a document from the google.golang.org/api module, which the
// test must import so that it is downloaded.
func LoadDiscovery(t *testing.T, file string) Discovery {
	t.Helper()
	module, err := exec.CommandContext(t.Context(), "go", "list", "-m", "-f", "{{.Dir}}", "google.golang.org/api").Output()
	if err != nil {
		t.Fatal(err)
	}
	var document discovery
	data, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(module)), file)) //nolint:gosec // A test names the file.
	if err == nil {
		err = json.Unmarshal(data, &document)
	}
	if err != nil {
		t.Fatal(err)
	}
	all := Discovery{map[string]Method{}, document.Schemas}
	var collect func(discovery)
	collect = func(resource discovery) {
		for _, m := range resource.Methods {
			_, name, _ := strings.Cut(m.ID, ".")
			all.Methods[name] = m
		}
		for _, nested := range resource.Resources {
			collect(nested)
		}
	}
	collect(document)
	return all
}

// CheckRoutes fails for each route whose verb or path is not Google's, except
// those that the document is known to lack.
func (g Discovery) CheckRoutes(t *testing.T, routes []api.Route, undocumented ...string) {
	t.Helper()
	for _, route := range routes {
		if theirs := g.Methods[route.Name]; !slices.Contains(undocumented, route.Name) &&
			(theirs.HTTPMethod != route.Verb || theirs.Path != route.Template) {
			t.Errorf("%s is %s %s here, and %s %s at Google", route.Name, route.Verb, route.Template, theirs.HTTPMethod, theirs.Path)
		}
	}
}

// CheckNotServed holds a page's section "Not served" against the document: each
// method has a route or is named there, as in `orders.get` or `orders.*`, and
// each such name stands for a method.
func (g Discovery) CheckNotServed(t *testing.T, routes []api.Route, page string) {
	t.Helper()
	text, err := os.ReadFile(page) //nolint:gosec // A test names the file.
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(text), "## Not served\n")
	section, _, _ = strings.Cut(section, "\n#")
	listed := map[string]bool{}
	for _, match := range regexp.MustCompile("`(\\w+\\.[\\w.*]+)`").FindAllStringSubmatch(section, -1) {
		found := false
		for name := range g.Methods {
			if matches, _ := path.Match(match[1], name); matches {
				listed[name], found = true, true
			}
		}
		if !found {
			t.Errorf("Google has no method %s", match[1])
		}
	}
	for name := range g.Methods {
		served := slices.ContainsFunc(routes, func(route api.Route) bool { return route.Name == name })
		if served == listed[name] {
			t.Errorf("%s: it is served: %t, and listed as not served: %t", name, served, listed[name])
		}
	}
}

// CheckBodies compares each method's request and reply type with Google's. A nil type is skipped.
func (g Discovery) CheckBodies(t *testing.T, bodies map[string][2]reflect.Type) {
	t.Helper()
	for name, types := range bodies {
		for i, theirs := range []Property{g.Methods[name].Request, g.Methods[name].Response} {
			if types[i] != nil {
				g.checkType(t, name, types[i], false, theirs)
			}
		}
	}
}

// CheckEnum fails for each value that Google lacks. Some it lists only in prose.
func CheckEnum(t *testing.T, theirs Property, prefix string, ours ...string) {
	t.Helper()
	for _, value := range ours {
		if !slices.Contains(theirs.Enum, prefix+value) && (theirs.Enum != nil || !strings.Contains(theirs.Description, "`"+value+"`")) {
			t.Errorf("Google has no value %s%s", prefix, value)
		}
	}
}

// checkType fails for each field that Google lacks, or encodes differently.
func (g Discovery) checkType(t *testing.T, where string, ours reflect.Type, quoted bool, theirs Property) {
	t.Helper()
	if theirs.Ref != "" {
		theirs = g.Schemas[theirs.Ref]
	}
	if ours.Kind() == reflect.Pointer {
		ours = ours.Elem()
	}
	want := map[reflect.Kind]string{
		reflect.String: "string", reflect.Bool: "boolean", reflect.Int: "integer", reflect.Int64: "integer",
		reflect.Slice: "array", reflect.Struct: "object",
	}[ours.Kind()]
	if quoted || ours == reflect.TypeFor[time.Time]() || ours == reflect.TypeFor[api.Int64]() {
		want = "string"
	}
	switch {
	case theirs.Type != want:
		t.Errorf("%s is %q here, and %q at Google", where, want, theirs.Type)
	case want == "array":
		g.checkType(t, where, ours.Elem(), false, *theirs.Items)
	case want == "object":
		for _, field := range reflect.VisibleFields(ours) {
			if name, options, _ := strings.Cut(field.Tag.Get("json"), ","); !field.Anonymous {
				g.checkType(t, where+"."+name, field.Type, strings.Contains(options, "string"), theirs.Properties[name])
			}
		}
	}
}
