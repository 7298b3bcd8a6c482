package ir

import "testing"

func TestExpressionsPrintAsCalls(t *testing.T) {
	got := In(Apply(OpDist, Var(1), Const(-2)), DomainOf(1, 2, 3, 7)).String()
	if want := "in(dist(x1, -2), {1..3 7})"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for op := OpNeg; op <= OpImp; op++ {
		if op.Name() == "" {
			t.Errorf("operator %d has no name", op)
		}
	}
}
