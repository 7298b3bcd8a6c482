package structure

import (
	"fmt"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

func anyModel(seed uint64) *flat.Model {
	return []func(uint64) *flat.Model{flattest.Mixed, flattest.Mixed, flattest.Linear, flattest.Nearest}[seed%4](seed)
}

func TestTheCostIsItsSumInEverySolution(t *testing.T) {
	opened := 0
	for seed := range uint64(400) {
		m := anyModel(seed)
		c := Of(m).Cost()
		if len(c.Terms) > 1 {
			opened++
		}
		var constants []int64
		for _, values := range flattest.Solutions(m) {
			cost := values[m.Cost]
			if c.Offset+flat.Evaluate(c.Terms, values) != cost || c.Floor.Offset+flat.Evaluate(c.Floor.Terms, values) > cost {
				t.Fatalf("seed %d: %+v is wrong in %v", seed, c, values)
			}
			constants = append(constants, cost-flat.Evaluate(c.Parts, values))
		}
		if len(slices.Compact(constants)) > 1 {
			t.Fatalf("seed %d: the cost and its parts %v differ by %v", seed, c.Parts, constants)
		}
	}
	if opened < 200 {
		t.Errorf("only %d costs were opened", opened)
	}
}

func TestADefinedVariableIsAFunctionOfEarlierOnes(t *testing.T) {
	kinds := map[flat.ItemKind]int{}
	for seed := range uint64(400) {
		m := anyModel(seed)
		d, solutions := Of(m).Definitions(), flattest.Solutions(m)
		users := map[flat.Item]bool{}
		for i, x := range d.Order {
			item, defined := d.Item(x)
			later := func(y flat.Var) bool { return slices.Contains(d.Order[i:], y) }
			if !defined || users[item] || slices.ContainsFunc(d.Inputs(x), later) {
				t.Fatalf("seed %d: %d, by %v of %v, is out of place in %v", seed, x, item, d.Inputs(x), d.Order)
			}
			users[item] = true
			kinds[item.Kind]++
			results := map[string]int64{}
			for _, values := range solutions[:min(len(solutions), 50)] {
				var inputs []int64
				for _, y := range d.Inputs(x) {
					inputs = append(inputs, values[y])
				}
				key := fmt.Sprint(inputs)
				if known, seen := results[key]; seen && known != values[x] {
					t.Fatalf("seed %d: %d has two values for %s", seed, x, key)
				}
				results[key] = values[x]
			}
		}
	}
	if kinds[flat.InRow] == 0 || kinds[flat.InIndicator] == 0 || kinds[flat.InGlobal] == 0 {
		t.Errorf("the definitions by kind are %v", kinds)
	}
}

// relate adds the row terms + coef*x relation constant, for a new variable x.
func relate(m *flat.Model, relation flat.Relation, constant int64, terms ...flat.Term) flat.Var {
	sum := m.Activity(terms)
	x := m.NewVar(ir.Range(sum.Lo-constant, sum.Hi-constant))
	m.Rows = append(m.Rows, flat.Row{Terms: flat.MergeTerms(append(terms, flat.Term{Coef: -1, Var: x})), Relation: relation, Constant: constant})
	return x
}

func TestCopiesOfTheCostChangeOnlyItsNumbers(t *testing.T) {
	for _, relation := range []flat.Relation{flat.Equal, flat.AtMost} {
		m := flat.NewModel()
		x, y := m.NewVar(ir.Range(0, 5)), m.NewVar(ir.Range(0, 5))
		total := relate(m, relation, 0, flat.Term{Coef: 2, Var: x}, flat.Term{Coef: -1, Var: y})
		m.Cost, m.Primary[total] = total, relation == flat.AtMost
		scale, offset := int64(1), int64(0)
		for copies := range int64(10) {
			slices.Reverse(m.Rows)
			c := Of(m).Cost()
			want := flat.Sum{Terms: []flat.Term{{Coef: 2 * scale, Var: x}, {Coef: -scale, Var: y}}, Offset: offset}
			if !slices.Equal(c.Floor.Terms, want.Terms) || c.Floor.Offset != offset {
				t.Fatalf("behind %d copies the floor is %v, want %v", copies, c.Floor, want)
			}
			if relation == flat.AtMost {
				want.Terms = []flat.Term{{Coef: scale, Var: total}}
			}
			if !slices.Equal(c.Terms, want.Terms) || c.Offset != offset {
				t.Fatalf("behind %d copies the cost is %v, want %v", copies, c.Sum, want)
			}
			factor := 1 + copies%3
			m.Cost = relate(m, flat.Equal, -7, flat.Term{Coef: factor, Var: m.Cost})
			scale, offset = factor*scale, factor*offset+7
		}
	}
}
