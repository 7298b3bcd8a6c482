package cpsat_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/format/cpsat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

// declared has the Booleans 0 and 1, and the integers 2 and 3.
const declared = "variables { domain: [0, 1] } variables { domain: [0, 1] } variables { domain: [-2, 3] } variables { domain: [-2, 3] }\n"

// expanded writes out each x2 as the expression that is variable 2.
func expanded(text string) string {
	for x := range 4 {
		text = strings.ReplaceAll(text, fmt.Sprint(" x", x), fmt.Sprintf(" { vars: %d coeffs: 1 }", x))
	}
	return text
}

func parse(t *testing.T, text string) *cpsat.Model {
	t.Helper()
	m, err := cpsat.ParseText(t.Context(), []byte(expanded(text)), "m.txt")
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func solved(t *testing.T, m *cpsat.Model, config race.Config) *race.Result {
	t.Helper()
	solver, err := solve.New(m.Problem, true)
	if err != nil {
		t.Fatal(err)
	}
	config.Workers = 1
	result, err := solver.Run(t.Context(), config, solve.Goal{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestInvalidModelsAreRefusedWithTheirPlace(t *testing.T) {
	const interval = "constraints { interval { start {} size {} end {} } } "
	for text, want := range map[string]string{
		`variables { name: "y" }`:                                          `variable 4 ("y"): it has no domain`,
		"variables { domain: 1 }":                                          "variable 4: its domain has 1 numbers",
		"variables { domain: [0, 1, 2, 3] }":                               "variable 4: the ranges of its domain must rise",
		"variables { domain: [0, 0x4000000000000000] }":                    "variable 4: its domain must lie within",
		strings.Repeat("variables { domain: [0, 0x3fffffffffffffff] }", 2): "variable 5: the widths of the domains",

		`constraints { name: "c" bool_or { literals: 2 } }`:                        `constraint 0 (bool_or "c"): it has the literal 2, but variable 2 is not Boolean`,
		"constraints { enforcement_literal: -5 }":                                  "constraint 0: it names variable 4, but the model has 4 variables",
		"constraints { linear { vars: -3 coeffs: 1 } }":                            "constraint 0 (linear): it has the negated variable -3",
		"constraints { linear { vars: 2 } }":                                       "constraint 0 (linear): it has 1 variables but 0 coefficients",
		"constraints { linear { vars: 2 coeffs: 0x2000000000000000 } }":            "constraint 0 (linear): a sum may overflow",
		"constraints { int_div { target x0 exprs x1 exprs x2 } }":                  "constraint 0 (int_div): its divisor may be 0",
		"constraints { int_mod { target x0 exprs x1 exprs x2 } }":                  "constraint 0 (int_mod): its modulus may be -2",
		"constraints { int_prod { exprs x1 } }":                                    "constraint 0 (int_prod): it has no target",
		"constraints { element {} }":                                               "constraint 0 (element): it has no items",
		"constraints { table { vars: [0, 1] values: 1 } }":                         "constraint 0 (table): its 1 values are not whole tuples of 2",
		"constraints { circuit { tails: [4, 4] heads: [4, 4] literals: [0, 1] } }": "constraint 0 (circuit): node 4 has two arcs to itself",
		"constraints { routes { tails: 0 heads: 0 literals: 0 } }":                 "constraint 0 (routes): the depot, node 0, has an arc to itself",
		"constraints { routes { tails: 0 heads: 2 literals: 0 } }":                 "constraint 0 (routes): its nodes must be 0 to 1",
		"constraints { interval { start x0 size x2 end x3 } }":                     "constraint 0 (interval): its size may be -2",
		"constraints { no_overlap { intervals: 0 } }":                              "constraint 0 (no_overlap): it names constraint 0 as an interval",
		interval + "constraints { cumulative { intervals: 0 demands x2 } }":        "constraint 1 (cumulative): the demand of interval 0 may be -2",
		"constraints { reservoir { min_level: 1 max_level: 2 } }":                  "constraint 0 (reservoir): its level starts at 0, outside 1..2",
		"constraints { dummy_constraint {} }":                                      "dummy_constraint is internal",

		"objective {} floating_point_objective {}":          "the objective: the model has both",
		"objective { scaling_factor: nan }":                 "the objective: its scaling_factor is NaN",
		"floating_point_objective { vars: 0 coeffs: -inf }": "the objective: it has the coefficient -Inf",
		"solution_hint { vars: [1, 1] values: [0, 0] }":     "the hint: it gives variable 1 twice",
		"search_strategy { domain_reduction_strategy: 6 }":  "strategy 0: its domain_reduction_strategy, 6, is unknown",

		"constraints { int_max {} }":                        `no field here is named "int_max"`,
		"constraints { bool_or {} bool_and {} }":            "a constraint is both bool_or and bool_and",
		"objective { offset: 1 offset: 2 }":                 "offset is given twice",
		"variables { domain: [0, 1.5] }":                    `domain needs an integer of 64 bits, not "1.5"`,
		"variables { domain: [0 1] }":                       `expected "," at "1] }"`,
		"variables { domain: [0, 1] ":                       "the text ends within the message that starts at line 2",
		`variables { name: "x }`:                            "a string has no closing quote",
		"symmetry " + strings.Repeat("{ a ", 1000):          "messages are nested more than 8 deep",
		"variables { domain: " + strings.Repeat("- ", 1000): `domain needs an integer of 64 bits, not "-"`,
	} {
		_, err := cpsat.ParseText(t.Context(), []byte(expanded(declared+text)), "m.txt")
		fault, isFault := errors.AsType[*ir.Error](err)
		if !isFault || fault.Unsupported || !strings.HasPrefix(err.Error(), "m.txt:2: "+want) {
			t.Errorf("%.80s: got %v, want %s", text, err, want)
		}
	}
}

func TestBinaryFaultsNameTheirByte(t *testing.T) {
	variable := nest(2, "", integers(2, "", 0, 1))
	for want, data := range map[string][]byte{
		"byte 6: the model is corrupt or cut short": join(variable, variable).binary[:10],
		"byte 8: field 9 is not in the models":      join(variable, nest(3, "", nest(9, "", integer(1, "", 0)))).binary,
		"byte 10: target has not the type":          join(variable, nest(3, "", nest(7, "", integer(1, "", 0)))).binary,
	} {
		_, err := cpsat.Parse(t.Context(), data, "m.pb")
		if !strings.HasPrefix(fmt.Sprint(err), "m.pb: "+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEverySpellingOfTheText(t *testing.T) {
	m := parse(t, `# proto-file: cp_model.proto
		name: 'a' "b"; variables: [<name: "caf\303\251 \x41\u00e9\"" 'x', domain: - 0x10 domain: 010>, {domain: [0, 0]}]
		variables { name: "twice" domain: [0, 1] } variables { name: "twice" domain: [0, 1] } # a remark
		symmetry { permutations { support: [0, 1] } }
		search_strategy { variables: 0 variable_selection_strategy: CHOOSE_HIGHEST_MAX domain_reduction_strategy: 2 }
		floating_point_objective { vars: 0 coeffs: 2.5e-1f maximize: True }`)
	p := m.Problem
	if names := collect.Map(p.Vars, func(x ir.Variable) string { return x.Name }); !slices.Equal(names, []string{`café_Aé"x`, "#1", "twice", "twice#3"}) {
		t.Errorf("the names are %q", names)
	}
	if got := fmt.Sprint(p.Hull(0), p.Search, p.Objectives[0].Maximize, m.Scaled(2)); got != "-16..8 [{[0] largest indomain_split}] true 0.5" {
		t.Errorf("got %s", got)
	}
}

func TestFieldsOfEarlierReleases(t *testing.T) {
	const point = "constraints { interval { start { offset: 1 } size {} end { offset: 1 } } } constraints { interval { start {} size { offset: 2 } end { offset: 2 } } }"
	for text, want := range map[string]int64{
		point + "constraints { no_overlap_2d { x_intervals: [0, 1] y_intervals: [0, 1] } }":                                        0,
		point + "constraints { no_overlap_2d { x_intervals: [0, 1] y_intervals: [0, 1] boxes_with_null_area_can_overlap: true } }": 144,
		"constraints { reservoir { max_level: 1 time_exprs x2 time_exprs x3 level_changes: [1, -1] } }":                            4 * 21,
	} {
		if got := solved(t, parse(t, declared+text), race.Config{All: true}).Solutions; got != want {
			t.Errorf("%s: %d solutions, want %d", text, got, want)
		}
	}
}

func TestWideDomains(t *testing.T) {
	const (
		widest = "variables { domain: [-0x3ffffffffffffffe, 0x3ffffffffffffffe] } "
		wide   = "variables { domain: [-0x10000000000, 0x10000000000] } "
		large  = "variables { domain: [0, 0x3ffffffffffffff] } "
	)
	for text, want := range map[string]float64{
		widest + "constraints { linear { vars: 0 coeffs: 1 domain: [7, 0x7fffffffffffffff] } } objective { vars: 0 coeffs: 1 }":                 7,
		wide + wide + "constraints { int_prod { target { offset: 91 } exprs x0 exprs x1 } } objective { vars: [0, 1] coeffs: [1, 1] }":          -92,
		large + large + "constraints { linear { vars: [0, 1] coeffs: [5, 7] domain: [31, 31] } } objective { vars: [0, 1] coeffs: [6, 9] }":     39,
		large + "constraints { linear { vars: 0 coeffs: 1 domain: [3, 0x7fffffffffffffff] } } floating_point_objective { vars: 0 coeffs: 0.7 }": 2.1,
		wide + "floating_point_objective { vars: 0 coeffs: 0.5 maximize: true }":                                                                1 << 39,
	} {
		m := parse(t, text)
		result := solved(t, m, race.Config{})
		if result.Status != race.Optimum || math.Abs(m.Objective(result.Best.Values)-want) > 1e-9 {
			t.Errorf("%s: %v at %v, want %v", text, result.Status, result.Best, want)
		}
	}
	if result := solved(t, parse(t, widest+"objective { vars: 0 coeffs: 1 }"), race.Config{}); result.Status != race.Satisfiable {
		t.Errorf("an optimum past the limit gives the status %v", result.Status)
	}
	_, err := cpsat.ParseText(t.Context(), []byte("variables { domain: [0x2000000000000000, 0x2000000000000000] }"), "")
	if fault, isFault := errors.AsType[*ir.Error](err); !isFault || !fault.Unsupported {
		t.Errorf("a value past the limit gives %v", err)
	}
}

func TestTooManyPairsOfBoxesAreRefused(t *testing.T) {
	boxes := strings.Repeat("x_intervals: 0 y_intervals: 0 ", 1500)
	text := declared + "constraints { enforcement_literal: 0 interval { start {} size {} end {} } } constraints { no_overlap_2d { " + boxes + "} }"
	_, err := cpsat.ParseText(t.Context(), []byte(text), "")
	if fault, isFault := errors.AsType[*ir.Error](err); !isFault || !fault.Unsupported || !strings.Contains(fault.Cause, "pairs") {
		t.Errorf("got %v", err)
	}
}

func TestFractionsStayExactAndSmall(t *testing.T) {
	for coeffs, want := range map[string]string{
		"0.1, 2.5":                   "add(x2, mul(25, x3))",
		"0.3333333333333333, -0.25":  "add(mul(4, x2), mul(-3, x3))",
		"1, 5.551115123125783e-17":   "x2",
		"1.4142135623730951, 0.0001": "add(mul(14142136, x2), mul(1000, x3))",
	} {
		m := parse(t, declared+"floating_point_objective { vars: [2, 3] coeffs: ["+coeffs+"] }")
		if got := m.Problem.Objectives[0].Expr.String(); got != want {
			t.Errorf("%s: got %s, want %s", coeffs, got, want)
		}
	}
}

func TestASizeThatConstraintsKeepPositiveLeavesAPlainMachine(t *testing.T) {
	m := parse(t, declared+`
		constraints { no_overlap { intervals: [1, 2] } }
		constraints { enforcement_literal: 0 interval { start {} size x2 end x2 } }
		constraints { interval { start x1 size { offset: 1 } end { vars: 1 coeffs: 1 offset: 1 } } }
		constraints { enforcement_literal: 0 linear { vars: 2 coeffs: 1 domain: [2, 2] } }`)
	if machine, isMachine := m.Problem.Constraints[0].Body.(*constraint.Disjunctive[*ir.Expr]); !isMachine || !machine.Tasks[0].Optional {
		t.Errorf("got %#v", m.Problem.Constraints[0].Body)
	}
}

func TestStrategiesGiveTheFirstSolution(t *testing.T) {
	m := parse(t, declared+"search_strategy { variables: [-3, 3, 1, -1] }")
	if got := solved(t, m, race.Config{Mix: "annotated"}).Best.Values[:4]; !slices.Equal(got, []int64{1, 0, 3, -2}) {
		t.Errorf("the first solution is %v", got)
	}
}

func TestAPartialHintIsCompleted(t *testing.T) {
	m := parse(t, declared+`
		constraints { linear { vars: [2, 3] coeffs: [1, -1] domain: [-9, 0] } }
		objective { vars: 3 coeffs: 1 }
		solution_hint { vars: [0, 1, 2] values: [1, 0, 2] }`)
	var found []race.Solution
	result := solved(t, m, race.Config{OnSolution: func(s race.Solution) bool {
		found = append(found, s)
		return true
	}})
	if found[0].Finder != race.ByHint || !slices.Equal(found[0].Values[:3], []int64{1, 0, 2}) || result.Best.Objective != -2 {
		t.Errorf("the solutions are %v", found)
	}
}

func TestReadingStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := cpsat.Parse(ctx, generate(1).model().binary, ""); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	fuzz(f, cpsat.Parse, func(p proto) []byte { return p.binary })
}

func FuzzParseText(f *testing.F) {
	fuzz(f, cpsat.ParseText, func(p proto) []byte { return []byte(p.text) })
}

// fuzz checks that any input gives an *ir.Error, or a problem that the solver takes.
func fuzz(f *testing.F, parse func(context.Context, []byte, string) (*cpsat.Model, error), form func(proto) []byte) {
	for seed := range uint64(60) {
		f.Add(form(generate(seed).model()))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := parse(t.Context(), data, "")
		if _, isFault := errors.AsType[*ir.Error](err); isFault {
			return
		}
		if err == nil {
			_, err = solve.New(m.Problem, true)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func BenchmarkParse(b *testing.B) {
	rows := func(variables, rows, terms int) proto {
		parts := make([]proto, variables, variables+rows)
		for x := range parts {
			name := fmt.Sprint("x", x)
			parts[x] = nest(2, "variables", proto{fmt.Sprintf("name: %q ", name), delimited(1, []byte(name))}, integers(2, "domain", 0, 9))
		}
		for row := range rows {
			vars, coeffs := make([]int64, terms), make([]int64, terms)
			for i := range vars {
				vars[i], coeffs[i] = int64((row*terms+i)*7919%variables), int64((row+i)%100+1)
			}
			parts = append(parts, nest(3, "constraints", nest(12, "linear", integers(1, "vars", vars...), integers(2, "coeffs", coeffs...), integers(3, "domain", math.MinInt64, 9))))
		}
		return join(parts...)
	}
	for _, size := range [][3]int{{10, 5, 4}, {10_000, 10_000, 100}, {200_000, 333_334, 3}} {
		p := rows(size[0], size[1], size[2])
		run := func(form string, parse func(context.Context, []byte, string) (*cpsat.Model, error), data []byte) {
			b.Run(fmt.Sprintf("%s/%dx%d", form, size[1], size[2]), func(b *testing.B) {
				for b.Loop() {
					if _, err := parse(b.Context(), data, ""); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		run("binary", cpsat.Parse, p.binary)
		run("text", cpsat.ParseText, []byte(p.text))
	}
}
