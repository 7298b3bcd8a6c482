package internal

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// readers lists the folders that read the structure of a model, and look for no pattern in its items.
var readers = []string{"internal/search", "internal/lp", "internal/propagator"}

// translators lists the files that turn each item, by itself, into a row, a violation or a propagator.
var translators = []string{
	"internal/lp/relax/build.go",
	"internal/lp/relax/global.go",
	"internal/lp/relax/linear.go",
	"internal/propagator/*/post.go",
	"internal/propagator/custom/filter.go",
	"internal/search/local/falsified.go",
	"internal/search/local/globals.go",
	"internal/search/local/items.go",
}

// itemLists has, by type, the fields and methods that give all the items of some sort.
var itemLists = map[string][]string{
	"internal/flat.Model": {"Rows", "Clauses", "AtMostOnes", "Indicators", "Globals", "EachUse"},
	"internal/ir.Problem": {"Constraints"},
}

// bodies lists the types whose values are constraints of any kind.
var bodies = []string{"internal/flat.Body", "internal/ir.Body", "internal/constraint.Global"}

// typeName leaves out the module, a pointer and type arguments.
func typeName(t types.Type) string {
	name, _, _ := strings.Cut(types.TypeString(types.Unalias(t), nil), "[")
	return strings.TrimPrefix(strings.TrimPrefix(name, "*"), module)
}

// eachLook visits the places that go through a model's items, or ask for the kind of a constraint.
// To count the items is neither.
func eachLook(file *ast.File, info *types.Info, visit func(ast.Node)) {
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CallExpr:
			_, ofField := firstOrNil(n.Args).(*ast.SelectorExpr)
			return !ofField || types.ExprString(n.Fun) != "len"
		case *ast.SelectorExpr:
			if s := info.Selections[n]; s != nil && slices.Contains(itemLists[typeName(ownerOf(s))], n.Sel.Name) {
				visit(n)
			}
		case *ast.TypeAssertExpr:
			if slices.Contains(bodies, typeName(info.TypeOf(n.X))) {
				visit(n)
			}
		}
		return true
	})
}

func firstOrNil(list []ast.Expr) ast.Expr {
	if len(list) == 0 {
		return nil
	}
	return list[0]
}

// ownerOf returns the type that declares a field or method, which may be embedded.
func ownerOf(s *types.Selection) types.Type {
	owner := s.Recv()
	for _, field := range s.Index()[:len(s.Index())-1] {
		if pointer, is := owner.Underlying().(*types.Pointer); is {
			owner = pointer.Elem()
		}
		owner = owner.Underlying().(*types.Struct).Field(field).Type()
	}
	return owner
}

func TestOnlyTranslatorsGoThroughItems(t *testing.T) {
	listing, err := exec.Command("go", "list", "-export", "-deps", "-f", `{{.ImportPath}}|{{.Export}}|{{join .GoFiles "|"}}`, "./search/...", "./lp/...", "./propagator/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	exports, positions := map[string]string{}, token.NewFileSet()
	config := types.Config{Importer: importer.ForCompiler(positions, "gc", func(name string) (io.ReadCloser, error) { return os.Open(exports[name]) })}
	used := map[string]bool{}
	for line := range strings.Lines(string(listing)) { // each package follows those that it imports
		fields := strings.Split(strings.TrimSpace(line), "|")
		exports[fields[0]] = fields[1]
		folder := strings.TrimPrefix(fields[0], module)
		if !slices.ContainsFunc(readers, func(reader string) bool { return within(folder, reader) }) {
			continue
		}
		var files []*ast.File
		for _, name := range fields[2:] {
			file, err := parser.ParseFile(positions, filepath.Join("..", folder, name), nil, 0)
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, file)
		}
		info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Selections: map[*ast.SelectorExpr]*types.Selection{}}
		if _, err := config.Check(fields[0], positions, files, info); err != nil {
			t.Fatal(err)
		}
		for i, file := range files {
			at := slices.IndexFunc(translators, func(pattern string) bool {
				matches, _ := path.Match(pattern, folder+"/"+fields[2+i])
				return matches || within(folder, pattern)
			})
			eachLook(file, info, func(n ast.Node) {
				if at < 0 {
					t.Errorf("%s looks at constraints; read flat/structure, or lift the pattern in presolve", positions.Position(n.Pos()))
					return
				}
				used[translators[at]] = true
			})
		}
	}
	for _, pattern := range translators {
		if !used[pattern] {
			t.Errorf("%s is listed as a translator, but looks at no constraint", pattern)
		}
	}
}
