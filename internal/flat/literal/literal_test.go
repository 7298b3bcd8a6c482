package literal

import "testing"

func TestALiteralAndItsNegationShareOutTheValues(t *testing.T) {
	for op, want := range map[Op][3]bool{OpGE: {false, true, true}, OpLE: {true, true, false}, OpEQ: {false, true, false}, OpNE: {true, false, true}} {
		l := Lit{Var: 1, Op: op, Value: -4}
		for i, v := range []int64{-5, -4, -3} {
			if l.Accepts(v) != want[i] || l.Not().Accepts(v) == want[i] {
				t.Errorf("at %d, %v is %t and %v is %t", v, l, l.Accepts(v), l.Not(), l.Not().Accepts(v))
			}
		}
		if l.Not().Not() != l {
			t.Errorf("%v negated twice is %v", l, l.Not().Not())
		}
	}
}

func TestTheZeroLiteralIsTrue(t *testing.T) {
	if l := (Lit{}); l.Var != Zero || !l.Accepts(0) || l.String() != "x0>=0" {
		t.Errorf("it is %v", l)
	}
}
