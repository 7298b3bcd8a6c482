package validate

import (
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// Separate delays the steps of a conservative plan so that it keeps a rule of PDDL 2.1:
// two moments lie at least epsilon apart if one changes a fact that the other
// mentions. The steps come back in order of time.
func Separate(p *pddl.Problem, plan []pddl.Step, epsilon *big.Rat) ([]pddl.Step, error) {
	steps, err := instantiate(p, plan, pddl.CPT)
	if err != nil {
		return nil, err
	}
	delayed := make([]*occurrence, len(steps))
	mentions := map[string][]mention{}
	for i, o := range steps {
		copied := *o
		delayed[i] = &copied
		var beside []*occurrence
		for _, j := range o.related(mentions) {
			if steps[j].end().Cmp(o.start) > 0 {
				beside = append(beside, delayed[j])
				continue
			}
			free := delayed[j].end()
			if steps[j].durative { // a plain action's one moment is its start
				free.Add(free, epsilon)
			}
			copied.start = later(copied.start, free)
		}
		copied.avoid(beside, epsilon)
		o.noteIn(mentions, i)
	}
	return inOrder(delayed), nil
}

// mention is a step's condition or effect on some fact.
type mention struct {
	step     int
	isEffect bool
}

func (o *occurrence) noteIn(mentions map[string][]mention, step int) {
	for _, c := range o.conditions {
		mentions[c.fact] = append(mentions[c.fact], mention{step, false})
	}
	for _, e := range o.effects {
		mentions[e.fact] = append(mentions[e.fact], mention{step, true})
	}
}

// related returns the noted steps that change a fact that o mentions, or mention one that it changes.
func (o *occurrence) related(mentions map[string][]mention) []int {
	var steps []int
	for i, l := range slices.Concat(o.effects, o.conditions) {
		for _, m := range mentions[l.fact] {
			if m.isEffect || i < len(o.effects) {
				steps = append(steps, m.step)
			}
		}
	}
	slices.Sort(steps)
	return slices.Compact(steps)
}

// moments returns how long after its start the action reads or changes facts.
func (o *occurrence) moments() []*big.Rat {
	if o.durative {
		return []*big.Rat{new(big.Rat), o.duration}
	}
	return []*big.Rat{new(big.Rat)}
}

// avoid delays o until none of its moments is within epsilon of one of the others'.
func (o *occurrence) avoid(others []*occurrence, epsilon *big.Rat) {
	var clashes []*big.Rat // starts at which two moments would coincide
	for _, other := range others {
		for _, theirs := range other.moments() {
			for _, own := range o.moments() {
				at := new(big.Rat).Add(other.start, theirs)
				clashes = append(clashes, at.Sub(at, own))
			}
		}
	}
	o.start = clearOf(o.start, clashes, epsilon)
}
