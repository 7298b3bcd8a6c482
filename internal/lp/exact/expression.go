package exact

// Expression is a sum of terms and a constant, from which a row is made.
type Expression struct {
	Terms    []Term
	Constant int64
	Checked
}

// Plus adds factor times a, and returns x.
func (x *Expression) Plus(factor int64, a Affine) *Expression {
	x.Constant = x.AddMul(x.Constant, factor, a.Offset)
	if a.Coef != 0 && factor != 0 {
		x.Terms = append(x.Terms, Term{x.Mul(factor, a.Coef), a.Col})
	}
	return x
}

// Minus subtracts the operands, and returns x.
func (x *Expression) Minus(operands ...Affine) *Expression {
	for _, a := range operands {
		x.Plus(-1, a)
	}
	return x
}

// Within returns the row lo <= x <= hi, which shares its terms. A side may be NoLo
// or NoHi. After an overflow the row is empty, and always holds.
func (x *Expression) Within(lo, hi int64) Row {
	if lo != NoLo {
		lo = x.Add(lo, -x.Constant)
	}
	if hi != NoHi {
		hi = x.Add(hi, -x.Constant)
	}
	if x.Overflowed {
		return Row{}
	}
	return Row{Terms: x.Terms, Lo: lo, Hi: hi}
}

// AtMost returns the row x <= hi.
func (x *Expression) AtMost(hi int64) Row { return x.Within(NoLo, hi) }

// AtLeast returns the row x >= lo.
func (x *Expression) AtLeast(lo int64) Row { return x.Within(lo, NoHi) }

// Equals returns the row x = v.
func (x *Expression) Equals(v int64) Row { return x.Within(v, v) }

// Total returns the sum of the operands.
func Total(operands ...Affine) *Expression {
	x := new(Expression)
	for _, a := range operands {
		x.Plus(1, a)
	}
	return x
}
