package internal

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/regatta-solver/regatta/"

// layers lists the folders from the bottom up. A package may import from its own
// folder's line, and from the lines before it.
var layers = [][]string{
	{"internal/collect", "internal/interrupt", "internal/version", "internal/ir", "internal/constraint", "internal/flat"},
	{"internal/presolve"},
	{"internal/engine"},
	{"internal/propagator"},
	{"internal/compile", "internal/lp"},
	{"internal/search/strategy"},
	{"internal/search", "heuristics", "mac", "sls", "fac", "sharing"},
	{"internal/race"},
	{"internal/explain", "internal/cluster"},
	{"internal/format", "model"},
	{"internal/planner"},
	{"portfolio", "planning"},
	{"internal/ui", "portfolio/report", "bench"},
	{"cmd", "examples", "internal/testing"},
}

// confined lists folders that may import less than their layer allows.
var confined = map[string][]string{
	"internal/engine":           {"internal/engine", "internal/collect", "internal/flat/literal", "internal/interrupt", "internal/ir"},
	"internal/format":           {"internal/format", "internal/collect", "internal/constraint", "internal/ir", "internal/race/machine"},
	"model":                     {"model", "internal/format", "internal/constraint", "internal/ir"},
	"internal/lp/simplex":       {},
	"internal/planner/validate": {"internal/format/pddl"},
}

func within(path, folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") }

// layerOf returns that of the innermost folder that is listed, or -1.
func layerOf(path string) int {
	found, longest := -1, 0
	for layer, folders := range layers {
		for _, folder := range folders {
			if within(path, folder) && len(folder) > longest {
				found, longest = layer, len(folder)
			}
		}
	}
	return found
}

func TestImportsPointDown(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{if .GoFiles}}{{.ImportPath}} {{join .Imports " "}}{{end}}`, "../...").Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		user := strings.TrimPrefix(paths[0], module)
		if layerOf(user) < 0 {
			t.Errorf("%s is in no layer", user)
			continue
		}
		for _, path := range paths[1:] {
			used, ours := strings.CutPrefix(path, module)
			if !ours {
				continue
			}
			checked++
			if layerOf(used) > layerOf(user) || within(used, "internal/testing") && !within(user, "internal/testing") {
				t.Errorf("%s imports %s, which is above it", user, used)
			}
			for folder, allowed := range confined {
				if within(user, folder) && !slices.ContainsFunc(allowed, func(a string) bool { return within(used, a) }) {
					t.Errorf("%s imports %s, but may import only %v", user, used, allowed)
				}
			}
		}
	}
	if checked == 0 {
		t.Error("no import was checked")
	}
}
