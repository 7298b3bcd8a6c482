package ir

import (
	"math"
	"math/big"
	"slices"
	"strconv"
)

// Fractions holds the variables that stand for floats. Such a variable is the
// numerator of a fraction, and its entry is the denominator.
type Fractions map[int]int64

// ObjectiveVar returns the variable that is the first objective, or -1.
func (p *Problem) ObjectiveVar() int {
	if len(p.Objectives) == 0 || p.Objectives[0].Expr.Op != OpVar {
		return -1
	}
	return int(p.Objectives[0].Expr.Value)
}

// Scale says that the user's objective is Unit times the problem's, plus Offset. Unit is positive.
type Scale struct{ Unit, Offset float64 }

// IsScaled reports whether the user's model has other values of the first objective than the problem.
func (p *Problem) IsScaled() bool { return p.Scale != nil || p.Fractions[p.ObjectiveVar()] != 0 }

// ScaledObjective returns a value of the first objective as the user's model has it.
func (p *Problem) ScaledObjective(v int64) float64 {
	if p.Scale != nil {
		return p.Scale.Unit*float64(v) + p.Scale.Offset
	}
	return float64(v) / float64(max(p.Fractions[p.ObjectiveVar()], 1))
}

// FormatObjective writes a value of the first objective as the user's model has it.
func (p *Problem) FormatObjective(v int64) string {
	if p.Scale != nil {
		const digits = 15 // fewer than a float has, so that 3 * 0.1 is 0.3
		return strconv.FormatFloat(p.ScaledObjective(v), 'g', digits, 64)
	}
	return string(p.Fractions.Append(nil, p.ObjectiveVar(), v))
}

// ParseObjective undoes FormatObjective. With a Scale, it gives the nearest value.
func (p *Problem) ParseObjective(text string) (int64, bool) {
	if p.Scale == nil {
		return p.Fractions.Parse(p.ObjectiveVar(), text)
	}
	value, err := strconv.ParseFloat(text, 64)
	nearest := math.Round((value - p.Scale.Offset) / p.Scale.Unit)
	return int64(nearest), err == nil && math.Abs(nearest) <= float64(Limit)
}

// Append appends a value of variable x as the user's model has it.
func (f Fractions) Append(text []byte, x int, v int64) []byte {
	denominator, isFloat := f[x]
	if !isFloat {
		return strconv.AppendInt(text, v, 10)
	}
	start := len(text)
	nearest, _ := big.NewRat(v, denominator).Float64()
	text = strconv.AppendFloat(text, nearest, 'f', -1, 64)
	if !slices.Contains(text[start:], '.') {
		text = append(text, ".0"...)
	}
	return text
}

// Parse undoes Append. It reports false if the text is not a value that x can
// stand for, give or take a float's rounding.
func (f Fractions) Parse(x int, text string) (int64, bool) {
	const rounding = 1e-12 // relative
	denominator, isFloat := f[x]
	if !isFloat {
		v, err := strconv.ParseInt(text, 10, 64)
		return v, err == nil
	}
	value, err := strconv.ParseFloat(text, 64)
	scaled := value * float64(denominator)
	nearest := math.Round(scaled)
	fits := math.Abs(nearest) <= float64(Limit) && math.Abs(scaled-nearest) <= rounding*max(math.Abs(scaled), 1)
	return int64(nearest), err == nil && fits
}
