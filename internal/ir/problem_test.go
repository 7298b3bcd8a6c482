package ir

import (
	"fmt"
	"testing"
)

func TestCheckNamesTheFirstViolation(t *testing.T) {
	p := &Problem{
		Source:      "rota.xml",
		Vars:        []Variable{{Name: "a", Domain: DomainOf(0, 2)}, {Name: "b", Domain: Range(0, 3)}},
		Constraints: []Constraint{{Body: Apply(OpLt, Var(0), Var(1)), Kind: "intension", Name: "order", Line: 7}},
		Objectives:  []Objective{{Expr: Apply(OpDiv, Var(1), Var(0)), Line: 9}},
	}
	for want, values := range map[string][]int64{
		"<nil>":                                     {2, 3},
		"rota.xml: 1 values for 2 variables":        {2},
		"rota.xml: 1 is not in the domain of a":     {1, 0},
		`rota.xml:7: intension "order" is violated`: {2, 2},
		"rota.xml:9: the objective is undefined":    {0, 1},
	} {
		if got := fmt.Sprint(p.Check(values)); got != want {
			t.Errorf("%v: got %s, want %s", values, got, want)
		}
	}
}

func TestValidateRefusesWhatMightOverflow(t *testing.T) {
	x := Var(0)
	for name, c := range map[string]struct {
		body Body
		safe bool
	}{
		"a sum at the limit":  {Apply(OpAdd, x, x), true},
		"a sum past it":       {Apply(OpAdd, x, x, Const(1)), false},
		"terms that cancel":   {Apply(OpAdd, x, Apply(OpNeg, x), x), false},
		"inside a comparison": {Apply(OpLt, Apply(OpMul, x, x), x), false},
	} {
		p := &Problem{Vars: []Variable{{Domain: Range(0, Limit/2)}}, Constraints: []Constraint{{Body: c.body}}}
		if err := p.Validate(); (err == nil) != c.safe {
			t.Errorf("%s: %v", name, err)
		}
	}
}
