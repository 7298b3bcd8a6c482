package presolve

import (
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// additions change neither the solutions over a model's variables nor their order by cost.
var additions = map[string]func(*builder){
	"a constant in the cost": func(b *builder) { b.rescale(1, 7) },
	"a factor in the cost":   func(b *builder) { b.rescale(3, 0) },
	"both, twice":            func(b *builder) { b.rescale(2, -5); b.rescale(5, 1) },
	"a factor on each term":  func(b *builder) { b.rescaleTerms(3, 7) },
	"a slack row": func(b *builder) {
		terms := b.terms(b.some(4))
		b.row(flat.AtMost, b.Activity(terms).Hi+b.between(0, 3), terms...)
	},
	"an allDifferent that cannot bind": func(b *builder) {
		list := flat.Unshifted(b.some(4))
		for i := range list {
			list[i].Offset = int64(i) << 20
		}
		b.global(flat.Different(list, nil))
	},
	"a wide allDifferent": func(b *builder) {
		b.global(flat.Different(flat.Unshifted([]flat.Var{b.variable(0, 5000), b.variable(0, 6000), b.variable(0, 7000)}), nil))
	},
	"a wide cumulative": func(b *builder) {
		c, one := &constraint.Cumulative[flat.Var]{}, flat.Var(len(b.Domains))
		for _, x := range b.some(4) {
			c.Tasks = append(c.Tasks, flat.Task{Start: x, Length: one, Height: one})
		}
		b.variable(1, 1)
		c.Capacity = b.variable(4, 4)
		b.global(c)
	},
	"an idle variable": func(b *builder) { b.variable(0, 5000) },
}

// rescale makes the cost a new variable, which is scale times the old one plus offset.
func (b *builder) rescale(scale, offset int64) {
	if old := b.Cost; old != flat.NoVar {
		b.Cost = b.variable(scale*b.Min(old)+offset, scale*b.Max(old)+offset)
		b.row(flat.Equal, offset, flat.Term{Coef: -scale, Var: old}, flat.Term{Coef: 1, Var: b.Cost})
	}
}

// rescaleTerms does that within the cost's equation, if that is no copy and no other item has the cost.
func (b *builder) rescaleTerms(scale, offset int64) {
	r := structure.CostEquation(b.Model)
	if r == nil || len(r.Terms) <= 2 || countUses(&edit.Editor{Model: b.Model})[b.Cost] > 1 || len(b.Domains[b.Cost]) > 1 {
		return
	}
	sum := r.SolvedFor(flat.Term{Coef: scale, Var: b.Cost})
	b.Domains[b.Cost] = ir.Range(scale*b.Min(b.Cost)+offset, scale*b.Max(b.Cost)+offset)
	r.Terms, r.Constant = flat.MergeTerms(append(sum.Terms, flat.Term{Coef: -1, Var: b.Cost})), -sum.Offset-offset
}

// changesBy returns how many changes a rule makes, after what comes before any rule.
func changesBy(r rule, m *flat.Model) int {
	p := newRunner(m, AnOptimum, nil, new(atomic.Bool))
	for _, first := range []rule{simplifying(), cheapRules()[0]} {
		if first.name == r.name {
			break
		}
		p.run(first)
	}
	before := p.Changes
	p.apply(r)
	return p.Changes - before
}

func TestNoHarmlessAdditionTurnsOffARule(t *testing.T) {
	for _, r := range allRules() {
		t.Run(r.name, func(t *testing.T) {
			applied := 0
			for seed := range *seeds / 3 {
				m := randomModel(seed, plantsFor(r.name))
				if m.Cost != flat.NoVar && m.Size(flat.Term{Coef: 1, Var: m.Cost}) > 1<<20 || changesBy(r, m.Clone()) == 0 {
					continue
				}
				applied++
				for name, add := range additions {
					if r.name == "bounds" && name == "a factor on each term" {
						continue // the cost without its factor starts with the bounds of its terms
					}
					b, alone := newBuilder(seed), newBuilder(seed)
					b.Model = m.Clone()
					add(b)
					if name == "an idle variable" {
						add(alone)
					}
					written := text(b.Model)
					if changesBy(r, b.Model) <= changesBy(r, alone.Model) {
						t.Errorf("seed %d: %s turns the rule off in\n%s", seed, name, written)
					}
				}
			}
			if applied < 3 {
				t.Errorf("the rule applied to %d models", applied)
			}
		})
	}
}
