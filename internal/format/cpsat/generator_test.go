package cpsat_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
)

// The generator writes each part of a model beside its meaning, which shares nothing with the reader.

const mostAssignments = 1024

type (
	assignment = []int64
	test       = func(assignment) bool
)

type generator struct {
	*rand.Rand
	huge     bool // some values are near the limits
	loose    bool // variables are declared far wider than a constraint then lets them be, as in many programs
	careless bool // mistakes may make the model invalid

	domains     [][]int64 // every value
	assignments int
	constraints []proto
	tests       []test
	intervals   []interval
	rest        []proto
	objective   func(assignment) float64
	maximize    bool
	tolerance   float64 // of a floating objective
}

func generate(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 29)), assignments: 1}
	g.huge, g.careless = g.oneIn(8), g.oneIn(8)
	g.loose = !g.huge && g.oneIn(4)
	g.declare(0, 1)
	kinds := g.kinds()
	for range 1 + g.IntN(3) {
		g.add(kinds[g.IntN(len(kinds))]())
	}
	g.addObjective()
	g.addAdvice()
	if g.oneIn(6) {
		literals := g.literals(1 + g.IntN(2))
		g.rest = append(g.rest, integers(7, "assumptions", literals...))
		g.tests = append(g.tests, func(v assignment) bool { return count(v, literals) == len(literals) })
	}
	return g
}

func (g *generator) model() proto {
	var variables, confined []proto
	for x, values := range g.domains {
		ends := ranges(values)
		if g.loose && values[len(values)-1] > 1 {
			confined = append(confined, nest(3, "constraints", nest(12, "linear", integers(1, "vars", int64(x)), integers(2, "coeffs", 1), integers(3, "domain", ends...))))
			reach := pick[int64](g, 1000, math.MaxInt32, math.MaxInt32, 1<<40, 1<<40, 1<<50, 1<<59, math.MaxInt64/8)
			ends = []int64{values[0], reach}
			if values[0] < 0 {
				ends[0] = -reach
			}
		}
		variables = append(variables, nest(2, "variables", integers(2, "domain", ends...)))
	}
	return join(slices.Concat(variables, g.constraints, confined, g.rest)...)
}

// solutions tries every assignment.
func (g *generator) solutions() []assignment {
	found, v := []assignment{}, make(assignment, len(g.domains))
	for number := range g.assignments {
		for x, values := range g.domains {
			v[x], number = values[number%len(values)], number/len(values)
		}
		if !slices.ContainsFunc(g.tests, func(holds test) bool { return !holds(v) }) {
			found = append(found, slices.Clone(v))
		}
	}
	return found
}

func (g *generator) oneIn(n int) bool           { return g.IntN(n) == 0 }
func (g *generator) slips() bool                { return g.careless && g.oneIn(12) }
func (g *generator) between(lo, hi int64) int64 { return lo + g.Int64N(hi-lo+1) }
func pick[T any](g *generator, choices ...T) T  { return choices[g.IntN(len(choices))] }
func several[T any](g *generator, f func() T) []T {
	return collect.Times(pick(g, 0, 1, 2, 2, 3, 3, 3, 4), f)
}

// length is that of a list which must match another.
func (g *generator) length(n int) int {
	if g.slips() {
		return n + 1
	}
	return n
}

func (g *generator) number(lo, hi int64) int64 {
	if g.huge && g.oneIn(6) {
		return pick[int64](g, 1, 1, -1) * (pick[int64](g, 1<<20, 1<<31, 1<<31, 1<<40, 1<<40, 1<<59, 1<<60, 1<<61, 1<<62) - g.between(0, 2))
	}
	return g.between(lo, hi)
}

// ranges returns the ends of the ranges that sorted values make.
func ranges(values []int64) (ends []int64) {
	for i, v := range values {
		if i == 0 || values[i-1]+1 != v {
			ends = append(ends, v, v)
		}
		ends[len(ends)-1] = v
	}
	return ends
}

// set returns the ends of some ranges, which may be those of 64 bits, and the test for being in one.
func (g *generator) set() (ends []int64, has func(int64) bool) {
	ends = ranges(g.values(pick(g, 0, 1, 1, 2, 3, 6, 9), -4, 6))
	if len(ends) > 0 && g.oneIn(3) {
		ends[0] = math.MinInt64
	}
	if len(ends) > 0 && g.oneIn(3) {
		ends[len(ends)-1] = math.MaxInt64
	}
	if g.slips() {
		ends = append(ends, pick(g, []int64{7}, []int64{7, 7}, []int64{9, 8})...)
	}
	return ends, func(v int64) bool {
		for i := 0; i+1 < len(ends); i += 2 {
			if ends[i] <= v && v <= ends[i+1] {
				return true
			}
		}
		return false
	}
}

func (g *generator) values(n int, lo, hi int64) []int64 {
	return slices.Compact(slices.Sorted(slices.Values(collect.Times(n, func() int64 { return g.number(lo, hi) }))))
}

func (g *generator) declare(values ...int64) int64 {
	g.domains, g.assignments = append(g.domains, values), g.assignments*len(values)
	return int64(len(g.domains) - 1)
}

// variable returns a new one with the values, or an old one that is no less than the least of them.
func (g *generator) variable(values []int64, boolean bool) int64 {
	if g.slips() {
		return g.between(-2, int64(len(g.domains)))
	}
	if g.assignments*len(values) <= mostAssignments && !g.oneIn(4) {
		return g.declare(values...)
	}
	for range 4 {
		x := g.IntN(len(g.domains))
		if old := g.domains[x]; old[0] >= min(values[0], 0) && (!boolean || old[len(old)-1] <= 1) && (values[0] < 1 || old[0] > 0) {
			return int64(x)
		}
	}
	return g.declare(pick(g, values...))
}

func (g *generator) integer(lo, hi int64) int64 {
	return g.variable(g.values(1+g.IntN(6), lo, hi), false)
}

func (g *generator) literal() int64 {
	x := g.variable(pick(g, []int64{0, 1}, []int64{0, 1}, []int64{0, 1}, []int64{0, 1}, []int64{0, 1}, []int64{g.between(0, 1)}), true)
	return pick(g, x, x, -x-1)
}

func (g *generator) literals(n int) []int64 { return collect.Times(n, g.literal) }

func holds(v assignment, literal int64) bool {
	if literal < 0 {
		return v[-literal-1] == 0
	}
	return v[literal] == 1
}

func count(v assignment, literals []int64) (n int) {
	for _, literal := range literals {
		if holds(v, literal) {
			n++
		}
	}
	return n
}

type expr struct {
	vars, coeffs []int64
	offset       int64
}

func plain(x int64) expr { return expr{[]int64{x}, []int64{1}, 0} }

func (e expr) at(v assignment) int64 {
	sum := e.offset
	for i, x := range e.vars {
		sum += e.coeffs[i] * v[x]
	}
	return sum
}

func evaluate(v assignment, list []expr) []int64 {
	return collect.Map(list, func(e expr) int64 { return e.at(v) })
}

func (e expr) field(number int, name string) proto {
	return nest(number, name, integers(1, "vars", e.vars...), integers(2, "coeffs", e.coeffs...), integer(3, "offset", e.offset))
}

func fields(number int, name string, list []expr) proto {
	return join(collect.Map(list, func(e expr) proto { return e.field(number, name) })...)
}

func (g *generator) sum(terms int) expr {
	return expr{
		vars:   collect.Times(terms, func() int64 { return g.integer(-2, 3) }),
		coeffs: collect.Times(g.length(terms), func() int64 { return g.number(-3, 3) }),
	}
}

// affine returns an expression that mostly lies from lo to hi, and is not negative unless lo is.
func (g *generator) affine(lo, hi int64) expr {
	switch g.IntN(6) {
	case 0:
		return expr{offset: g.number(lo, hi)}
	case 1:
		return expr{[]int64{g.integer(0, 2)}, []int64{g.number(0, 2)}, lo}
	case 2:
		return expr{[]int64{g.variable([]int64{0, 1}, true)}, []int64{lo - hi}, hi}
	}
	if g.slips() {
		return g.sum(2)
	}
	return plain(g.integer(lo, hi))
}

func (g *generator) linear(lo, hi int64) expr {
	if !g.oneIn(5) {
		return g.affine(lo, hi)
	}
	e := g.sum(2)
	e.offset = g.number(lo, hi)
	return e
}

func (g *generator) operand() expr { return g.linear(-2, 3) }

// list returns n operands, in the field for expressions or in the legacy one for variables.
func (g *generator) list(n, legacy, current int) ([]expr, proto) {
	if !g.oneIn(3) {
		list := collect.Times(n, func() expr { return g.linear(0, 2) })
		return list, fields(current, "exprs", list)
	}
	vars := collect.Times(n, func() int64 { return g.integer(0, 2) })
	p := integers(legacy, "vars", vars...)
	if n > 0 && g.slips() {
		p = join(p, g.operand().field(current, "exprs"))
	}
	return collect.Map(vars, plain), p
}

// add puts a constraint under some literals, and returns those.
func (g *generator) add(arguments proto, meaning test) []int64 {
	enforcement := g.literals(pick(g, 0, 0, 0, 1, 1, 2))
	g.constraints = append(g.constraints, nest(3, "constraints", integers(2, "enforcement_literal", enforcement...), arguments))
	g.tests = append(g.tests, func(v assignment) bool { return count(v, enforcement) < len(enforcement) || meaning(v) })
	return enforcement
}

func (g *generator) addObjective() {
	switch offset := pick(g, 0, 0, 7, -2.5, 0.1); g.IntN(5) {
	case 0, 1:
		e, scale := g.sum(g.IntN(4)), pick(g, 0, 1, -1, -1, 3, 0.1, -1/3.7)
		p := join(integers(1, "vars", e.vars...), integers(4, "coeffs", e.coeffs...), float(2, "offset", offset), float(3, "scaling_factor", scale))
		if ends, has := g.set(); len(ends) > 0 && g.oneIn(4) {
			p = join(p, integers(5, "domain", ends...))
			g.tests = append(g.tests, func(v assignment) bool { return has(e.at(v)) })
		}
		if scale == 0 {
			scale = 1
		}
		g.rest, g.maximize = append(g.rest, nest(4, "objective", p)), scale < 0
		g.objective = func(v assignment) float64 { return scale * (float64(e.at(v)) + offset) }
	case 2:
		vars, sense := several(g, func() int64 { return g.integer(-2, 3) }), g.between(0, 1)
		coeffs := collect.Times(g.length(len(vars)), func() float64 {
			return pick(g, float64(g.number(-3, 3)), float64(g.between(-30, 30))/pick(g, 2.0, 3, 7, 10, 100), g.NormFloat64())
		})
		p := join(collect.Map(coeffs, func(c float64) proto { return float(2, "coeffs", c) })...)
		p = nest(9, "floating_point_objective", integers(1, "vars", vars...), p, float(3, "offset", offset), integer(4, "maximize", sense))
		g.rest, g.maximize, g.tolerance = append(g.rest, p), sense == 1, 2e-6
		for i, x := range vars {
			if (g.huge || g.loose) && x >= 0 && x < int64(len(g.domains)) {
				g.tolerance += 2e-6 * math.Abs(coeffs[i]) * float64(max(slices.Max(g.domains[x]), -slices.Min(g.domains[x])))
			}
		}
		g.objective = func(v assignment) float64 {
			sum := offset
			for i, x := range vars {
				sum += coeffs[i] * float64(v[x])
			}
			return sum
		}
	}
}

// addAdvice adds a hint and strategies, which change no answer.
func (g *generator) addAdvice() {
	for g.oneIn(5) {
		decisions := fields(5, "exprs", several(g, func() expr { return g.affine(-2, 3) }))
		if g.oneIn(3) {
			decisions = integers(1, "variables", several(g, func() int64 { return g.integer(-2, 3) ^ g.between(-1, 0) })...)
		}
		g.rest = append(g.rest, nest(5, "search_strategy", decisions,
			integer(2, "variable_selection_strategy", g.between(0, int64(g.length(4)))), integer(3, "domain_reduction_strategy", g.between(0, 5))))
	}
	if !g.oneIn(4) {
		return
	}
	var vars, values []int64
	for whole, x := g.oneIn(2), 0; x < len(g.domains); x++ {
		if whole || g.oneIn(2) {
			vars, values = append(vars, int64(x)), append(values, pick(g, append(slices.Repeat(g.domains[x], 4), g.number(-3, 4))...))
		}
	}
	if g.slips() {
		vars, values = append(vars, 0), append(values, pick[int64](g, 0, math.MaxInt64))
	}
	g.rest = append(g.rest, nest(6, "solution_hint", integers(1, "vars", vars...), integers(2, "values", values...)))
}
