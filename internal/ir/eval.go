package ir

import "slices"

// Eval returns the value of the expression under the assignment, and whether
// it is defined. A result past Limit saturates just past it, which leaves a
// comparison with a lesser value right. [Problem.Validate] rules that out.
func (e *Expr) Eval(values []int64) (int64, bool) {
	switch e.Op {
	case OpConst:
		return e.Value, true
	case OpVar:
		return values[e.Value], true
	case OpIf:
		if e.Args[0].Holds(values) {
			return e.Args[1].Eval(values)
		}
		return e.Args[2].Eval(values)
	case OpNot, OpAnd, OpOr, OpXor, OpIff, OpImp:
		return truth(e.connective(values)), true
	}
	var room [8]int64
	operands := room[:0]
	for _, a := range e.Args {
		v, defined := a.Eval(values)
		if !defined {
			return 0, e.Op.IsBool()
		}
		operands = append(operands, v)
	}
	if e.Op.IsBool() {
		return truth(e.comparison(operands)), true
	}
	return e.arithmetic(operands)
}

func (e *Expr) connective(values []int64) bool {
	switch e.Op {
	case OpNot:
		return !e.Args[0].Holds(values)
	case OpImp:
		return !e.Args[0].Holds(values) || e.Args[1].Holds(values)
	}
	held := 0
	for _, a := range e.Args {
		switch holds := a.Holds(values); {
		case holds && e.Op == OpOr, !holds && e.Op == OpAnd:
			return holds
		case holds:
			held++
		}
	}
	switch e.Op {
	case OpXor:
		return held%2 == 1
	case OpIff:
		return held == 0 || held == len(e.Args)
	}
	return e.Op == OpAnd
}

func (e *Expr) comparison(v []int64) bool {
	switch e.Op {
	case OpEq:
		return len(v) == 0 || slices.Min(v) == slices.Max(v)
	case OpNe:
		return distinct(v) == len(v)
	case OpLt:
		return v[0] < v[1]
	case OpLe:
		return v[0] <= v[1]
	}
	return e.Set.Contains(v[0])
}

func (e *Expr) arithmetic(v []int64) (int64, bool) {
	switch e.Op {
	case OpNeg:
		return -v[0], true
	case OpAbs:
		return max(v[0], -v[0]), true
	case OpSub:
		return clamp(v[0] - v[1]), true
	case OpDist:
		return clamp(max(v[0]-v[1], v[1]-v[0])), true
	case OpAdd:
		var sum int64
		for _, term := range v {
			sum = clamp(sum + term)
		}
		return sum, true
	case OpMul:
		product := int64(1)
		for _, factor := range v {
			product = Product(product, factor)
		}
		return product, true
	case OpDiv, OpMod:
		if v[1] == 0 {
			return 0, false
		}
		if e.Op == OpDiv {
			return v[0] / v[1], true
		}
		return v[0] % v[1], true
	case OpPow:
		return power(v[0], v[1])
	case OpMin, OpMax:
		if len(v) == 0 {
			return 0, false
		}
		if e.Op == OpMin {
			return slices.Min(v), true
		}
		return slices.Max(v), true
	case OpElement:
		if v[0] < 0 || v[0] >= int64(len(v)-1) {
			return 0, false
		}
		return v[1+v[0]], true
	}
	return int64(distinct(slices.DeleteFunc(v, e.Set.Contains))), true
}

func power(base, exponent int64) (int64, bool) {
	switch {
	case exponent >= 0:
		return Power(base, exponent), true
	case base == 1, base == -1:
		return Power(base, exponent&1), true
	}
	return 0, base != 0
}

// distinct counts the different values in v, which it reorders.
func distinct(v []int64) int {
	slices.Sort(v)
	n := 0
	for i := range v {
		if i == 0 || v[i] != v[i-1] {
			n++
		}
	}
	return n
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// clamp keeps a magnitude past Limit from growing further.
func clamp(v int64) int64 { return max(-Infinity, min(v, Infinity)) }
