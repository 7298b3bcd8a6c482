package cpsat

import (
	"cmp"
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// exactFloats is the magnitude up to which a float holds every integer.
	exactFloats = 1 << 53
	// precision bounds what rounding the coefficients changes a floating objective by,
	// as far as floats can tell. It is relative to the least coefficient, if that is below 1.
	precision = 1e-6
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
	case !finite(scale*float64(max(bounds.Magnitude(), 1))) || math.Abs(scale) < leastNormal:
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
	if !(math.Abs(whole) < exactFloats) || r.bounds(t, 0).Magnitude() > widest/2 {
		whole = 0
	}
	r.problem.Objectives = []ir.Objective{{Expr: r.sum(t, int64(whole)).expr, Maximize: maximize, Line: r.at.line}}
	if rest := offset - whole*unit; unit != 1 || rest != 0 {
		r.problem.Scale = &ir.Scale{Unit: unit, Offset: rest}
	}
}

func (r *reader) readFloatObjective(o *floatObjectiveProto) {
	r.sameLength("variables", len(o.vars), "coefficients", len(o.coeffs))
	if !finite(2 * o.offset) {
		r.invalid("its offset is %g", o.offset)
	}
	sizes := make([]float64, len(o.vars))
	for i, c := range o.coeffs {
		if !(math.Abs(c) <= largestCoefficient) {
			r.invalid("it has the coefficient %g; they must stay within ±%g", c, largestCoefficient)
		}
		sizes[i] = float64(r.problem.Hull(int(r.variable(o.vars[i]).Value)).Magnitude())
	}
	factor := r.multiplier(o.coeffs, sizes)
	t := termsProto{vars: o.vars, coeffs: make([]int64, len(o.vars))}
	for i, c := range o.coeffs {
		if sizes[i] > 0 {
			t.coeffs[i] = int64(math.Round(c * factor))
		}
	}
	r.model.float = o
	r.optimize(t, o.maximize, 1/factor, o.offset)
}

// multiplier returns a small factor that makes the coefficients whole, or else nearly so.
// Each weighs a variable of the given size.
func (r *reader) multiplier(coeffs, sizes []float64) float64 {
	least, total := 1.0, 0.0
	for i, c := range coeffs {
		if size := math.Abs(c) * sizes[i]; size > 0 {
			least, total = min(least, math.Abs(c)), total+size
		}
	}
	// Beside the precision, an error passes if the coefficient itself may hold it.
	serves := func(factor float64) bool {
		const noise = 0x1p-50
		var worst float64
		for i, c := range coeffs {
			worst += max(math.Abs(math.Round(c*factor)/factor-c)-noise*math.Abs(c), 0) * sizes[i]
		}
		return worst <= precision*least
	}
	most := float64(ir.Limit/2) / total
	first := 1.0
	for first > most && first > 1/largestCoefficient {
		first /= 10
	}
	if !serves(first) && first == 1 {
		if common := commonDenominator(coeffs); common <= most && serves(common) {
			return common
		}
	}
	factor := first
	for !serves(factor) && factor*10 <= most {
		factor *= 10
	}
	return factor
}

// commonDenominator returns that of coefficients which are all simple fractions, such as thirds, or else 1.
func commonDenominator(coeffs []float64) float64 {
	const largest, noise = 1 << 20, 1e-9
	common := 1.0
	for _, c := range coeffs {
		// The denominators of the continued fraction's convergents.
		value, before, denominator := c*common, 0.0, 1.0
		for rest := value; math.Abs(value*denominator-math.Round(value*denominator)) > noise; {
			rest = 1 / (rest - math.Floor(rest))
			before, denominator = denominator, math.Floor(rest)*denominator+before
			if !(common*denominator <= largest) {
				return 1
			}
		}
		common *= denominator
	}
	return common
}
