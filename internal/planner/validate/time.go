package validate

import (
	"math/big"
	"slices"
	"strings"
)

// endlessPlaces is how many decimal places are printed of a number such as 1/3.
const endlessPlaces = 12

// Decimal prints a time, exactly if its digits end.
func Decimal(x *big.Rat) string {
	places, exact := x.FloatPrec()
	if exact {
		return x.FloatString(places)
	}
	return strings.TrimSuffix(strings.TrimRight(x.FloatString(endlessPlaces), "0"), ".")
}

// statedDurationTolerance is VAL's default.
func statedDurationTolerance() *big.Rat { return big.NewRat(1, 100) }

// slackOf returns how long before its end an action counts as ended. That is 0,
// unless a duration such as 1/3 makes the times impossible to print exactly.
func slackOf(steps []*occurrence) *big.Rat {
	slack, endless := big.NewRat(1, 1e6), false
	for _, o := range steps {
		_, exact := o.duration.FloatPrec()
		endless = endless || !exact
		if part := new(big.Rat).Mul(o.duration, big.NewRat(1, 1000)); part.Sign() > 0 && part.Cmp(slack) < 0 {
			slack = part
		}
	}
	if !endless {
		return new(big.Rat)
	}
	return slack
}

func isNear(a, b, tolerance *big.Rat) bool {
	difference := new(big.Rat).Sub(a, b)
	return difference.Abs(difference).Cmp(tolerance) <= 0
}

// clearOf returns the first time from start on that is epsilon or more from each clash.
func clearOf(start *big.Rat, clashes []*big.Rat, epsilon *big.Rat) *big.Rat {
	slices.SortFunc(clashes, (*big.Rat).Cmp)
	for _, at := range clashes {
		if isNear(start, at, epsilon) && new(big.Rat).Sub(at, start).Cmp(epsilon) != 0 {
			start = new(big.Rat).Add(at, epsilon)
		}
	}
	return start
}

func later(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}
