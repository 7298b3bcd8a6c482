package minizinc

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/format/fzn"
)

// searchPhase is an int_search over the variables v0, v1 and so on.
type searchPhase struct {
	vars             []int
	variable, values string
}

// searchModel has no constraints to propagate, or a search that pruning cannot reorder.
type searchModel struct {
	domains [][]int
	hidden  int // the one variable that is not shown, or -1
	phases  []searchPhase
	rows    [][]int // of sum(coefficient * variable) <= last member
}

// variableKeys are the specification's variable choices: the first with the least key.
func variableKeys() map[string]func(domain []int) int {
	return map[string]func([]int) int{
		"input_order":     func([]int) int { return 0 },
		"first_fail":      func(d []int) int { return len(d) },
		"anti_first_fail": func(d []int) int { return -len(d) },
		"smallest":        func(d []int) int { return d[0] },
		"largest":         func(d []int) int { return -d[len(d)-1] },
		"max_regret":      func(d []int) int { return d[0] - d[1] },
	}
}

// branches returns the parts into which a value choice divides a domain, in order.
func branches(choice string, d []int) [][]int {
	last := len(d) - 1
	assign := func(i int) [][]int { return [][]int{d[i : i+1], slices.Delete(slices.Clone(d), i, i+1)} }
	cut := func(i int) [][]int { return [][]int{d[:i], d[i:]} }
	swap := func(parts [][]int) [][]int { return [][]int{parts[1], parts[0]} }
	upper := slices.IndexFunc(d, func(v int) bool { return 2*v > d[0]+d[last] })
	switch choice {
	case "indomain":
		return slices.Collect(slices.Chunk(d, 1))
	case "indomain_min":
		return assign(0)
	case "indomain_max":
		return assign(last)
	case "indomain_median":
		return assign(last / 2)
	case "indomain_middle":
		if d[upper]+d[upper-1] < d[0]+d[last] {
			return assign(upper)
		}
		return assign(upper - 1)
	case "indomain_reverse_split":
		return swap(cut(upper))
	case "outdomain_min":
		return swap(assign(0))
	case "outdomain_max":
		return swap(assign(last))
	case "outdomain_median":
		return swap(assign(last / 2))
	case "indomain_interval":
		for i := range last {
			if d[i+1] > d[i]+1 {
				return cut(i + 1)
			}
		}
	}
	return cut(upper)
}

// search appends each solution as it is printed, in depth-first order and once.
func (m *searchModel) search(domains [][]int, found []string) []string {
	for _, p := range m.phases {
		open := slices.DeleteFunc(slices.Clone(p.vars), func(x int) bool { return len(domains[x]) == 1 })
		if len(open) == 0 {
			continue
		}
		key := variableKeys()[p.variable]
		x := slices.MinFunc(open, func(x, y int) int { return key(domains[x]) - key(domains[y]) })
		for _, part := range branches(p.values, domains[x]) {
			found = m.search(slices.Replace(slices.Clone(domains), x, x+1, part), found)
		}
		return found
	}
	for _, row := range m.rows {
		sum := 0
		for x, d := range domains {
			sum += row[x] * d[0]
		}
		if sum > row[len(domains)] {
			return found
		}
	}
	text := ""
	for x, d := range domains {
		if x != m.hidden {
			text += fmt.Sprintf("v%d = %d;\n", x, d[0])
		}
	}
	if slices.Contains(found, text) {
		return found
	}
	return append(found, text)
}

func joined(format string, values []int) string {
	var parts []string
	for _, v := range values {
		parts = append(parts, fmt.Sprintf(format, v))
	}
	return strings.Join(parts, ",")
}

func (m *searchModel) String() string {
	var text strings.Builder
	for x, d := range m.domains {
		shown := ":: output_var"
		if x == m.hidden {
			shown = ""
		}
		fmt.Fprintf(&text, "var {%s}: v%d %s;\n", joined("%d", d), x, shown)
	}
	for _, row := range m.rows {
		fmt.Fprintf(&text, "constraint int_lin_le([%s], [v0,v1,v2], %d);\n", joined("%d", row[:3]), row[3])
	}
	var phases []string
	for _, p := range m.phases {
		phases = append(phases, fmt.Sprintf("int_search([%s], %s, %s, complete)", joined("v%d", p.vars), p.variable, p.values))
	}
	return text.String() + "solve :: seq_search([" + strings.Join(phases, ",") + "]) satisfy;\n"
}

func randomSearchModel(random *rand.Rand) *searchModel {
	variables := slices.Sorted(maps.Keys(variableKeys()))
	values := strings.Fields(`indomain indomain_min indomain_max indomain_split indomain_reverse_split indomain_interval
		outdomain_min outdomain_max indomain_median indomain_middle outdomain_median`)
	m := &searchModel{hidden: random.IntN(4) - 1}
	scale := []int{1, 1, 50_000}[random.IntN(3)] // the engine keeps a wide domain in another way
	for range 3 {
		domain := random.Perm(8)[:1+random.IntN(4)]
		for i := range domain {
			domain[i] = (domain[i] - 3) * scale
		}
		m.domains = append(m.domains, slices.Sorted(slices.Values(domain)))
	}
	if random.IntN(3) == 0 {
		variables, values = []string{"input_order"}, values[:8]
		for range 2 {
			m.rows = append(m.rows, []int{random.IntN(5) - 2, random.IntN(5) - 2, random.IntN(5) - 2, random.IntN(5) * scale})
		}
	}
	for vars := range slices.Chunk(random.Perm(3), 1+random.IntN(3)) {
		m.phases = append(m.phases, searchPhase{vars, variables[random.IntN(len(variables))], values[random.IntN(len(values))]})
	}
	return m
}

// On one core, and with no flag that asks for it, solutions come in the order of the model's search.
func TestOneCoreFollowsTheSearch(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	random := rand.New(rand.NewPCG(1, 0))
	for range 600 {
		m := randomSearchModel(random)
		want := fzn.Unsatisfiable
		if found := m.search(m.domains, nil); len(found) > 0 {
			want = strings.Join(found, fzn.SolutionEnd) + fzn.SolutionEnd + fzn.Complete
		}
		var stdout, stderr strings.Builder
		run(t.Context(), []string{"-a", writeFile(t, "m.fzn", m.String())}, &stdout, &stderr)
		if stdout.String() != want || stderr.Len() > 0 {
			t.Fatalf("%sgives\n%s%s\nwant\n%s", m, stdout.String(), stderr.String(), want)
		}
	}
}

func TestEveryImprovementOfTheSearchIsMet(t *testing.T) {
	var stdout, stderr strings.Builder
	model := "var 1..5000: x :: output_var;" + upwards + "maximize x;"
	run(t.Context(), []string{"-p", "1", "-i", writeFile(t, "m.fzn", model)}, &stdout, &stderr)
	if got := strings.Count(stdout.String(), fzn.SolutionEnd); got != 5000 {
		t.Errorf("%d improvements, want 5000; %s", got, stderr.String())
	}
}

// Probing finds that b is false, which leaves y the smaller domain. The search must not know that.
func TestPresolveDoesNotReorderTheSearch(t *testing.T) {
	const model = `var 1..3: x :: output_var; var 1..4: y :: output_var; var bool: b; var bool: c;
		constraint int_le_reif(3, y, b); constraint bool_clause([c], [b]); constraint bool_clause([], [b, c]);
		constraint int_ne(x, y);
		solve :: int_search([x, y], first_fail, indomain_min, complete) satisfy;`
	var stdout, stderr strings.Builder
	run(t.Context(), []string{"-p", "1", writeFile(t, "m.fzn", model)}, &stdout, &stderr)
	if want := "x = 1;\ny = 2;\n" + fzn.SolutionEnd; stdout.String() != want {
		t.Errorf("got %q and %q, want %q", stdout.String(), stderr.String(), want)
	}
}
