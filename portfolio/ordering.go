package portfolio

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/mac"
	"github.com/regatta-solver/regatta/model"
)

// Ordering chooses the variable to branch on. It knows each by its index in the
// list given to [WithOrdering]. It may also be a [ValueChooser] or a [ConflictObserver].
type Ordering interface {
	// Score rates variable i, which has several values left. The highest goes
	// first, and the lowest index among equals.
	Score(i int, d Domains) float64
}

// ValueChooser is an ordering that also chooses the value to try first. A hint
// comes before it, as does the best solution so far unless the mix sets save=false.
type ValueChooser interface {
	// Value returns a value for variable i. One that it no longer has is ignored.
	Value(i int, d Domains) int64
}

// ConflictObserver is an ordering that learns from failure.
type ConflictObserver interface {
	// Conflict says that a branch on variable i has failed.
	Conflict(i int)
}

// Domains is the values that an ordering's variables have left. It is valid
// only during the call that it is passed to.
type Domains struct {
	e    *engine.Engine
	vars []engine.Var
}

// Min returns the least value of variable i.
func (d Domains) Min(i int) int64 { return d.e.Min(d.vars[i]) }

// Max returns the greatest value of variable i.
func (d Domains) Max(i int) int64 { return d.e.Max(d.vars[i]) }

// Size returns the number of values of variable i.
func (d Domains) Size(i int) int64 { return d.e.Size(d.vars[i]) }

// Has reports whether variable i has the value.
func (d Domains) Has(i int, value int64) bool {
	return value >= d.Min(i) && value <= d.Max(i) && d.e.Has(d.vars[i], value)
}

// WithOrdering enters a complete search that branches on the variables as an
// [Ordering] says, and then on any others. It races beside the default mix, or
// wherever [WithMix] names it. Each such search calls newOrdering for one of its
// own, so an ordering needs no lock, but newOrdering may be called concurrently.
// An ordering that panics is retired, and reported in Result.Faults.
func WithOrdering(name string, variables []model.Expr, newOrdering func() Ordering) Option {
	return Option{"WithOrdering", func(q *question) error {
		named := func(k strategy.Kind) bool { return k.Name == name }
		switch {
		case newOrdering == nil:
			return errors.New("needs a function")
		case name == "" || strings.ContainsAny(name, ",:= \t\n"):
			return fmt.Errorf("the name %q is empty, or has a space or one of , : =", name)
		case race.CheckMix(name, nil) == nil || slices.ContainsFunc(q.config.Extra, named):
			return fmt.Errorf("the name %q is taken", name)
		}
		vars, err := q.solver.variables(variables)
		q.config.Extra = append(q.config.Extra, orderedSearch(name, vars, newOrdering))
		return err
	}}
}

func orderedSearch(name string, vars []int, newOrdering func() Ordering) strategy.Kind {
	// These aids would overrule the ordering, so they are off unless the mix asks.
	keys := branch.Keys(strategy.Settings{branch.KeyLastConflict: "0", branch.KeyFAC: "false"})
	spec := strategy.Specify(strategy.Kind{Name: name, Keys: keys, AsWritten: true})
	h := branch.NewHeuristic(spec, func(f *branch.Frame, s strategy.Settings) strategy.Brancher {
		p := f.Program
		o := &userOrdering{user: newOrdering(), domains: Domains{e: f.Engine}, indexOf: map[engine.Var]int{}}
		for i, x := range vars {
			o.domains.vars, o.indexOf[p.Vars[x]] = append(o.domains.vars, p.Vars[x]), i
		}
		if f.Env.Enumeration != nil {
			o.distinguishing = f.Env.Distinguishing(p)
		}
		return branch.New(o, s, f)
	})
	return strategy.KindOf(mac.New(heuristics.Ordering(h)))
}

// userOrdering is an Ordering as a branch.Script.
type userOrdering struct {
	branch.Static
	user           Ordering
	domains        Domains
	indexOf        map[engine.Var]int // presolve may have merged equal variables
	distinguishing []bool
}

func (o *userOrdering) Next(distinguishing bool) engine.Var {
	e, best, highest := o.domains.e, -1, 0.0
	e.Charge(4 * len(o.domains.vars))
	for i, x := range o.domains.vars {
		if e.Fixed(x) || distinguishing && o.distinguishing != nil && !o.distinguishing[x] {
			continue
		}
		if score := o.user.Score(i, o.domains); best < 0 || score > highest {
			best, highest = i, score
		}
	}
	if best < 0 {
		return engine.NoVar
	}
	x := o.domains.vars[best]
	o.indexOf[x] = best
	return x
}

func (o *userOrdering) Branch(x engine.Var) (engine.Lit, bool) {
	chooser, chooses := o.user.(ValueChooser)
	i, known := o.indexOf[x]
	if !chooses || !known {
		return engine.Lit{}, false
	}
	value := chooser.Value(i, o.domains)
	return engine.EQ(x, value), o.domains.Has(i, value)
}

// Rank takes the other variables by smallest domain.
func (o *userOrdering) Rank(vars []engine.Var, top *branch.Top) {
	for _, x := range vars {
		top.Offer(x, 1, float64(o.domains.e.Size(x)))
	}
}

func (o *userOrdering) Propagated(step strategy.Step) {
	if observer, observes := o.user.(ConflictObserver); observes && step.Failed {
		if i, known := o.indexOf[step.Lit.Var]; known {
			observer.Conflict(i)
		}
	}
}
