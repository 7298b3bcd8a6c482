package ranges

import "github.com/regatta-solver/regatta/internal/ir"

// splitCases bounds variables that only conditional constraints confine.
func (in *inference) splitCases() {
	for progress := true; progress; {
		progress = false
		for x := range in.hulls {
			if in.hulls[x].Open() && !in.failed && in.mayGoOn() && in.boundByCases(x) {
				progress = true
			}
		}
	}
}

// boundByCases guesses each bound of x as the loosest that any of its conditions
// gives it, and keeps the guess if a value past it leads to a contradiction.
// It reports whether x gained a bound.
func (in *inference) boundByCases(x int) bool {
	lows, highs := ir.Nothing(), ir.Nothing()
	for _, condition := range in.conditionsOn(x) {
		for _, wanted := range []truth{yes, no} {
			hull := in.probe(x, func() { in.require(condition, wanted) })
			if !hull.Empty() && hull.Lo != -ir.Infinity {
				lows = lows.Join(ir.Point(hull.Lo))
			}
			if !hull.Empty() && hull.Hi != ir.Infinity {
				highs = highs.Join(ir.Point(hull.Hi))
			}
		}
	}
	proved := ir.Everything()
	if in.hulls[x].Lo == -ir.Infinity && !lows.Empty() && in.excludes(x, ir.AtMost(lows.Lo-1)) {
		proved.Lo = lows.Lo
	}
	if in.hulls[x].Hi == ir.Infinity && !highs.Empty() && in.excludes(x, ir.AtLeast(highs.Hi+1)) {
		proved.Hi = highs.Hi
	}
	in.narrowVariable(x, proved)
	in.settle()
	return proved != ir.Everything()
}

// conditionsOn returns the undecided tests that switch constraints on x.
func (in *inference) conditionsOn(x int) []*ir.Expr {
	const most = 256
	var conditions []*ir.Expr
	for _, k := range in.users[x] {
		var tests []*ir.Expr
		switch c := in.bodies[k].(type) {
		case *ir.Conditional:
			tests = []*ir.Expr{c.If}
		case *ir.Expr:
			switch c.Op {
			case ir.OpImp, ir.OpIff:
				tests = c.Args[:min(len(c.Args), 1)]
			case ir.OpOr:
				tests = c.Args
			}
		}
		for _, test := range tests {
			if len(conditions) < most && in.truth(test) == unknown {
				conditions = append(conditions, test)
			}
		}
	}
	return conditions
}
