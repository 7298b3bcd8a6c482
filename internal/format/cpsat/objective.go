package cpsat

import (
	"cmp"
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// exactFloats is the magnitude up to which a float holds every integer.
	exactFloats = 1 << 53
	// largestCoefficient is CP-SAT's limit for a floating objective.
	largestCoefficient = 1e20
)

// Objective returns CP-SAT's value of the objective in a solution, or 0 if there is no objective.
func (m *Model) Objective(values []int64) float64 {
	if len(m.Problem.Objectives) == 0 {
		return 0
	}
	if m.float == nil {
		value, _ := m.Problem.Objectives[0].Expr.Eval(values)
		return m.Scaled(value)
	}
	sum := m.float.offset
	for i, x := range m.float.vars {
		sum += m.float.coeffs[i] * float64(values[x])
	}
	return sum
}

// Scaled returns a value of the problem's objective, such as a bound, in the model's units.
func (m *Model) Scaled(objective int64) float64 { return m.Problem.ScaledObjective(objective) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (r *reader) readObjective() {
	integer, float := r.proto.objective, r.proto.floatObjective
	r.at = position{part: "the objective", index: -1}
	switch {
	case integer != nil && float != nil:
		r.at.line = float.line
		r.invalid("the model has both an integer and a floating one")
	case integer != nil:
		r.at.line = integer.line
		r.readIntegerObjective(integer)
	case float != nil:
		r.at.line = float.line
		r.readFloatObjective(float)
	}
}

// readIntegerObjective minimises the sum. The user sees scale * (sum + offset), so a negative scale maximises.
func (r *reader) readIntegerObjective(o *objectiveProto) {
	const leastNormal = 0x1p-1022
	scale, bounds := cmp.Or(o.scale, 1), r.bounds(o.termsProto, 0)
	switch {
	case !finite(o.offset):
		r.invalid("its offset is %g", o.offset)
	case !finite(scale*(1+float64(bounds.Magnitude())+math.Abs(o.offset))) || math.Abs(scale) < leastNormal:
		r.invalid("its scaling_factor is %g", scale)
	case o.rescaled && len(o.domain) == 0:
		r.invalid("it has an integer scaling or offset, but no domain")
	}
	if len(o.domain) > 0 {
		r.require("objective domain", r.member(r.sum(o.termsProto, 0), r.domain(o.domain)))
	}
	if scale < 0 {
		for i := range o.coeffs {
			o.coeffs[i] = -o.coeffs[i]
		}
	}
	r.optimize(o.termsProto, scale < 0, math.Abs(scale), scale*o.offset)
}

// optimize sets the objective, which the user sees as unit * sum + offset.
func (r *reader) optimize(t termsProto, maximize bool, unit, offset float64) {
	// The sum takes as much of the offset as it can, so that gaps are the user's.
	whole := math.Round(offset / unit)
	if !(math.Abs(whole) < exactFloats) {
		whole = 0
	}
	r.problem.Objectives = []ir.Objective{{Expr: r.terms(t, int64(whole)), Maximize: maximize, Line: r.at.line}}
	if rest := offset - whole*unit; unit != 1 || rest != 0 {
		r.problem.Scale = &ir.Scale{Unit: unit, Offset: rest}
	}
}

func (r *reader) readFloatObjective(o *floatObjectiveProto) {
	r.sameLength("variables", len(o.vars), "coefficients", len(o.coeffs))
	if !finite(2 * o.offset) {
		r.invalid("its offset is %g", o.offset)
	}
	var terms []floatTerm
	offset := o.offset
	for i, c := range o.coeffs {
		if !(math.Abs(c) <= largestCoefficient) {
			r.invalid("it has the coefficient %g; they must stay within ±%g", c, largestCoefficient)
		}
		hull := r.hull(o.vars[i])
		if hull.Fixed() {
			offset += c * float64(hull.Lo)
		} else if c != 0 {
			terms = append(terms, floatTerm{o.vars[i], c, float64(hull.Magnitude())})
		}
	}
	var whole termsProto
	factor := multiplier(terms)
	for _, t := range terms {
		// One past the limit is refused with all else that may overflow.
		c := max(-widest, min(math.Round(t.coeff*factor), widest))
		r.magnitude = cappedSum(r.magnitude, cappedProduct(int64(math.Abs(c)), int64(t.size)))
		whole.vars, whole.coeffs = append(whole.vars, t.variable), append(whole.coeffs, int64(c))
	}
	r.model.float = o
	r.optimize(whole, o.maximize, 1/factor, offset)
}
