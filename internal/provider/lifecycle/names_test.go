package lifecycle_test

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"terraform-provider-googlesubs/internal/provider/kindtest"
	"terraform-provider-googlesubs/internal/reconcile"
)

var listKinds = sync.OnceValues(func() ([]kindtest.Description, error) { return kindtest.All(context.Background()) })

func servedKinds(t *testing.T) []kindtest.Description {
	t.Helper()
	kinds, err := listKinds()
	if err != nil {
		t.Fatal(err)
	}
	return kinds
}

func TestEveryNameThatAResourceUsesIsInItsSchema(t *testing.T) {
	for _, kind := range servedKinds(t) {
		t.Run(kind.Name, func(t *testing.T) {
			names := schemaNames{t, kind}
			for _, step := range kind.Steps {
				names.check("Changes, for the step to "+step.Kind.Does+",", anAttribute, step.Changes...)
				names.check("Argument, of the step to "+step.Kind.Does+",", anArgument, string(step.Argument))
				for _, repair := range step.Repairs {
					names.check("Repairs, of the step to "+step.Kind.Does+",", anArgument, string(repair.Argument))
				}
			}
			for _, declared := range kind.Arguments {
				names.check("Changes of "+string(declared.Name), anAttribute, declared.Changed...)
				if declared.InPlaceOf != "" {
					names.check("AlsoNames of "+string(declared.Name), anArgument, string(declared.InPlaceOf))
				}
			}
			if kind.Identity != nil {
				for _, part := range kind.Identity.Parts {
					names.check("Identity", either, string(part.Name))
				}
			}
			names.checkSource()
		})
	}
}

func TestEveryResourceCanBeImported(t *testing.T) {
	for _, kind := range servedKinds(t) {
		if !kind.HasImport {
			t.Errorf("%s has no Import, so an import block would crash the provider", kind.Name)
		}
	}
}

// nameRole is what a name must be.
type nameRole string

const (
	anArgument  nameRole = "an argument"
	anAttribute nameRole = "a computed attribute"
	either      nameRole = "an argument or an attribute"
)

type schemaNames struct {
	t    *testing.T
	kind kindtest.Description
}

func (s schemaNames) check(where string, want nameRole, names ...string) {
	s.t.Helper()
	attributes := s.kind.Attributes.Schema()
	for _, name := range names {
		_, isArgument := s.kind.Arguments.Named(reconcile.Argument(name))
		_, isAttribute := attributes[name]
		if fits := isArgument && want != anAttribute || isAttribute && want != anArgument; !fits {
			s.t.Errorf("%s names %q, which is not %s", where, name, want)
		}
	}
}

// takesNames holds the endings of what is called, or indexed, with a name. Which of
// these a run reaches depends on what it reads, so they are checked in the source.
var takesNames = map[string]nameRole{
	".KeepExcept": anAttribute, ".Values.Text": either, ".Values.Get": either,
	".Accepted": anArgument, ".Removed": anArgument, ".Withdraws": anArgument, ".Knows": anArgument, ".Asks": anArgument,
}

func (s schemaNames) checkSource() {
	positions := token.NewFileSet()
	files := s.parseSource(positions)
	for _, file := range files {
		for node := range ast.Preorder(file) {
			var taker ast.Expr
			var given []ast.Expr
			switch node := node.(type) {
			case *ast.CallExpr:
				taker, given = node.Fun, node.Args
			case *ast.IndexExpr:
				taker, given = node.X, []ast.Expr{node.Index}
			default:
				continue
			}
			for ending, want := range takesNames {
				if strings.HasSuffix(types.ExprString(taker), ending) {
					s.check(positions.Position(node.Pos()).String()+": "+ending[1:], want, textsIn(files, given)...)
				}
			}
		}
	}
}

func (s schemaNames) parseSource(positions *token.FileSet) (files []*ast.File) {
	_, folder, _ := strings.Cut(s.kind.Package, "/internal/")
	paths, err := filepath.Glob(filepath.Join("..", "..", folder, "*.go"))
	if err != nil || len(paths) == 0 {
		s.t.Fatalf("no source for %s: %v", s.kind.Package, err)
	}
	for _, path := range paths {
		file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
		if err != nil {
			s.t.Fatal(err)
		}
		if !strings.HasSuffix(path, "_test.go") {
			files = append(files, file)
		}
	}
	return files
}

// textsIn follows the package's own constants and variables. A planner's constant is
// passed over: it also declares its argument, so the two cannot differ.
func textsIn(files []*ast.File, expressions []ast.Expr) (texts []string) {
	for _, expression := range expressions {
		switch expression := expression.(type) {
		case *ast.BasicLit:
			if text, err := strconv.Unquote(expression.Value); err == nil {
				texts = append(texts, text)
			}
		case *ast.CompositeLit:
			texts = append(texts, textsIn(files, expression.Elts)...)
		case *ast.Ident:
			texts = append(texts, textsIn(files, declaredValue(files, expression))...)
		}
	}
	return texts
}

// declaredValue gives what a loop around the name ranges over, or else what it is declared as.
func declaredValue(files []*ast.File, used *ast.Ident) (value []ast.Expr) {
	for _, file := range files {
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.RangeStmt:
				if node.Body.Pos() < used.Pos() && used.Pos() < node.Body.End() && types.ExprString(node.Value) == used.Name {
					return []ast.Expr{node.X}
				}
			case *ast.ValueSpec:
				i := slices.IndexFunc(node.Names, func(declared *ast.Ident) bool { return declared.Name == used.Name })
				if i >= 0 && i < len(node.Values) {
					value = node.Values[i : i+1]
				}
			}
		}
	}
	return value
}
