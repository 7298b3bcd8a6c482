package ground

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// formula is a pddl.Formula whose names have become numbers. The objects of its
// variables follow those of the enclosing ones in a binding.
type formula struct {
	literal *pattern // nil if it has parts
	any     bool
	domains [][]int32 // for each variable, its objects
	parts   []formula
}

func (g *grounder) formulas(list []pddl.Formula, scope []pddl.Parameter) []formula {
	formulas := make([]formula, len(list))
	for i, f := range list {
		if f.IsLiteral() {
			formulas[i].literal = new(g.pattern(f.Literal, scope))
			continue
		}
		formulas[i] = formula{any: f.Any, domains: g.domains(f.Variables), parts: g.formulas(f.Parts, slices.Concat(scope, f.Variables))}
	}
	return formulas
}

// choices calls visit with the binding extended by each choice of objects, until it
// reports false or grounding fails. It reports whether it got to the end.
func (g *grounder) choices(domains [][]int32, binding []int32, visit func(binding []int32) bool) bool {
	if len(domains) == 0 {
		return visit(binding)
	}
	binding = append(binding, unbound)
	for _, object := range domains[0] {
		binding[len(binding)-1] = object
		if !g.attempt() || !g.choices(domains[1:], binding, visit) {
			return false
		}
	}
	return true
}

// mayHold reports whether the formula is true if every literal that changes is.
func (g *grounder) mayHold(f *formula, binding []int32) bool {
	if f.literal != nil {
		return f.literal.changes() || g.holdsForGood(*f.literal, binding)
	}
	isUndecided := g.choices(f.domains, binding, func(binding []int32) bool {
		for i := range f.parts {
			if g.mayHold(&f.parts[i], binding) == f.any {
				return false
			}
		}
		return true
	})
	return isUndecided != f.any
}

// instantiate returns the ground formula, without what is static or unreachable.
// It appends to mentions every event in it that is not static.
func (g *grounder) instantiate(f *formula, binding []int32, mentions *[]int32) condition {
	if p := f.literal; p != nil {
		if !p.changes() {
			return constant(g.holdsForGood(*p, binding))
		}
		event := g.event(*p, binding)
		*mentions = append(*mentions, event)
		if int(factAt(event)) >= g.reached {
			return constant(p.negated)
		}
		return condition{isLiteral: true, event: event}
	}
	c := condition{any: f.any}
	g.choices(f.domains, binding, func(binding []int32) bool {
		for i := range f.parts {
			part := g.instantiate(&f.parts[i], binding, mentions)
			if !part.is(!f.any) {
				c.parts = append(c.parts, part)
			}
		}
		return g.count(len(f.parts))
	})
	return c.simplified()
}
