package cpsat

import (
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

func (r *reader) readHint() {
	hint := &r.proto.hint
	if len(hint.vars)+len(hint.values) == 0 {
		return
	}
	r.at = position{part: "the hint", index: -1, line: hint.line}
	r.sameLength("variables", len(hint.vars), "values", len(hint.values))
	given := make([]bool, len(r.vars))
	for i, value := range hint.values {
		x := int(r.variable(hint.vars[i]).Value)
		if given[x] {
			r.invalid("it gives variable %d twice", x)
		}
		if value == math.MinInt64 || value == math.MaxInt64 {
			r.invalid("it gives variable %d the value %d, which is too large", x, value)
		}
		given[x] = true
		r.model.Hint = append(r.model.Hint, ir.Assignment{Var: x, Value: value})
		if r.problem.Vars[x].Domain.Contains(value) && value >= -ir.Limit && value <= ir.Limit {
			r.problem.Hint = append(r.problem.Hint, ir.Assignment{Var: x, Value: value})
		}
	}
}

func (r *reader) readAssumptions() (constraints []ir.Constraint) {
	for i, reference := range r.proto.assumptions {
		r.moveTo(position{part: "assumption", index: i})
		constraints = append(constraints, ir.Constraint{Body: r.literal(reference), Kind: "assumption"})
		r.model.Assumptions = append(r.model.Assumptions, int32(reference))
	}
	return constraints
}

func (r *reader) readStrategies() {
	const median, mostForMedian = "indomain_median", 100_000
	variableChoices := []string{"input_order", "smallest", "largest", "first_fail", "anti_first_fail"}
	valueChoices := []string{"indomain_min", "indomain_max", "indomain_split", "indomain_reverse_split", median, "indomain_split_random"}
	choice := func(what string, names []string, number int64) string {
		if number < 0 || number >= int64(len(names)) {
			r.invalid("its %s, %d, is unknown", what, number)
		}
		return names[number]
	}
	for i := range r.proto.strategies {
		s := &r.proto.strategies[i]
		r.moveTo(position{part: "strategy", index: i, line: s.line})
		phase := ir.Phase{
			VarChoice:   choice("variable_selection_strategy", variableChoices, s.variableChoice),
			ValueChoice: choice("domain_reduction_strategy", valueChoices, s.valueChoice),
		}
		for k, e := range r.asExprs(s.listProto) {
			if len(s.vars) > 0 && e.vars[0] < 0 { // here alone, a variable may be negated
				e.vars[0], e.coeffs[0] = ^e.vars[0], -1
			}
			decision := r.affine("expression", &e)
			if phase.ValueChoice == median && len(e.vars) > 0 && r.problem.Vars[e.vars[0]].Domain.Size() > mostForMedian {
				r.invalid("variable %d has more than %d values, too many for SELECT_MEDIAN_VALUE", e.vars[0], mostForMedian)
			}
			if !decision.bounds.Fixed() {
				phase.Vars = append(phase.Vars, r.branchingVariable(k, decision))
			}
		}
		if len(phase.Vars) > 0 {
			r.problem.Search = append(r.problem.Search, phase)
		}
	}
}

func (r *reader) branchingVariable(place int, decision linear) int {
	x := decision.expr
	if x.Op != ir.OpVar {
		x = r.hidden("expression", int64(place), ir.Domain{decision.bounds})
		r.require("search_strategy", eq(x, decision.expr))
	}
	return int(x.Value)
}
