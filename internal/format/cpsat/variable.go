package cpsat

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// widest is the greatest magnitude that CP-SAT allows a variable or a sum.
const widest = math.MaxInt64 / 2

const tooLarge = "its values may pass ±2^60, which is Regatta's limit"

func (r *reader) readVariables() {
	list := r.proto.variables
	r.problem.Vars = make([]ir.Variable, len(list))
	r.vars, r.negations = make([]ir.Expr, len(list)), make([]*ir.Expr, len(list))
	r.hulls = make([]ir.Interval, len(list))
	taken := make(map[string]struct{}, len(list))
	var total int64
	for x := range list {
		v := &list[x]
		r.moveTo(position{"variable", x, "", v.name, v.line})
		domain := r.domain(v.domain)
		if len(domain) == 0 {
			r.invalid("it has no domain")
		}
		if domain.Min() < -widest || domain.Max() > widest {
			r.invalid("its domain must lie within ±(2^62 - 1)")
		}
		total = cappedSum(total, max(domain.Hull().Magnitude(), domain.Max()-domain.Min()))
		if total == math.MaxInt64 {
			r.invalid("the widths of the domains up to this one add up to more than 64 bits hold; declare tighter ones")
		}
		r.problem.Vars[x] = ir.Variable{Name: uniqueName(v.name, x, taken), Domain: domain}
		r.vars[x] = ir.Expr{Op: ir.OpVar, Value: int64(x)}
		r.hulls[x] = domain.Hull()
	}
	r.magnitude = total
}

// uniqueName makes a name one word, and adds the index if it is empty or taken. Answers go by names.
func uniqueName(name string, index int, taken map[string]struct{}) string {
	name = strings.Map(func(c rune) rune {
		if c <= ' ' || c > '~' && !unicode.IsPrint(c) {
			return '_'
		}
		return c
	}, name)
	if name == "" {
		name = "#" + strconv.Itoa(index)
	}
	for {
		before := len(taken)
		taken[name] = struct{}{}
		if len(taken) > before {
			return name
		}
		name += "#" + strconv.Itoa(index)
	}
}

func (r *reader) domain(ends []int64) ir.Domain {
	if len(ends)%2 != 0 {
		r.invalid("its domain has %d numbers, but needs two for each range", len(ends))
	}
	domain := make(ir.Domain, len(ends)/2)
	for i := range domain {
		lo, hi := ends[2*i], ends[2*i+1]
		if lo > hi {
			r.invalid("its domain has the empty range %d..%d", lo, hi)
		}
		if i > 0 && (lo <= domain[i-1].Hi || lo-1 == domain[i-1].Hi) {
			r.invalid("the ranges of its domain must rise, with gaps between them, but %d follows %d", lo, domain[i-1].Hi)
		}
		domain[i] = ir.Interval{Lo: lo, Hi: hi}
	}
	return domain
}

// hidden adds a variable that is not the model's. Its name says which part of the model it serves.
func (r *reader) hidden(role string, number int64, domain ir.Domain) *ir.Expr {
	name := fmt.Sprintf("%s%d.%s[%d]", r.at.part, r.at.index, role, number)
	r.problem.Vars = append(r.problem.Vars, ir.Variable{Name: name, Domain: domain, Hidden: true})
	return ir.Var(len(r.problem.Vars) - 1)
}

func (r *reader) variable(index int64) *ir.Expr {
	if index < 0 && ^index < int64(len(r.vars)) {
		r.invalid("it has the negated variable %d, which only a literal may be; negate a coefficient instead", index)
	}
	if index < 0 || index >= int64(len(r.vars)) {
		r.invalid("it names variable %d, but the model has %d variables", index, len(r.vars))
	}
	return &r.vars[index]
}

func (r *reader) hull(index int64) ir.Interval {
	r.variable(index)
	return r.hulls[index]
}

func (r *reader) variables(indices []int64) []*ir.Expr { return collect.Map(indices, r.variable) }

// literal returns a Boolean variable or, for a negative reference, the negation of its complement.
func (r *reader) literal(reference int64) *ir.Expr {
	index := max(reference, ^reference)
	x := r.variable(index)
	if hull := r.hulls[index]; hull.Lo < 0 || hull.Hi > 1 {
		r.invalid("it has the literal %d, but variable %d is not Boolean", reference, index)
	}
	if reference >= 0 {
		return x
	}
	if r.negations[index] == nil {
		r.negations[index] = not(x)
	}
	return r.negations[index]
}

func (r *reader) literals(references []int64) []*ir.Expr { return collect.Map(references, r.literal) }

// allOf returns the test that all literals hold, or nil if there is none.
func (r *reader) allOf(references []int64) *ir.Expr { return and(r.literals(references)...) }

// fitWideDomains serves a model whose values may pass ir.Limit, as CP-SAT's may. Variables are
// narrowed to ranges that fit, with their declared domains as constraints. The solver searches
// those ranges, and gives a verdict only if it holds outside them too.
func (r *reader) fitWideDomains() {
	p := r.problem
	if r.magnitude < ir.Limit/8 || p.ValidateUntil(r.ctx) == nil {
		return
	}
	declared := slices.Clone(p.Vars)
	ranges.Fit(r.ctx, p)
	source.StopIfDone(r.ctx)
	for x, v := range declared {
		if p.Vars[x].IsOpen() {
			r.at = position{"variable", x, "", v.Name, 0}
			r.requireDomain(x, v.Domain)
		}
	}
	for i, c := range p.Constraints {
		r.moveTo(position{"constraint", i, c.Kind, c.Name, c.Line})
		if !ranges.IsSaturable(p, c.Body) {
			r.unsupported(tooLarge)
		}
	}
	for _, o := range p.Objectives {
		r.at = position{part: "the objective", index: -1, line: o.Line}
		if !p.Safe(o.Expr) {
			r.unsupported(tooLarge)
		}
	}
}

// requireDomain leaves out what a domain says of the values past ir.Limit, which no search reaches.
func (r *reader) requireDomain(index int, domain ir.Domain) {
	x, hull := ir.Var(index), domain.Hull()
	reached := domain.Intersect(ir.Range(-ir.Limit, ir.Limit))
	if len(reached) == 0 {
		r.unsupported(tooLarge)
	}
	var tests []*ir.Expr
	if hull.Lo >= -ir.Limit {
		tests = append(tests, le(r.number(hull.Lo), x))
	}
	if hull.Hi <= ir.Limit {
		tests = append(tests, le(x, r.number(hull.Hi)))
	}
	if holes := reached.Complement().Intersect(ir.Domain{hull}); len(holes) > 0 {
		tests = append(tests, not(ir.In(x, holes)))
	}
	if len(tests) > 0 {
		r.require("domain", and(tests...))
	}
}
