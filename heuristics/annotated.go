package heuristics

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// What an unknown choice counts as.
const defaultVariableChoice, defaultValueChoice = "input_order", "indomain_min"

// annotated follows the problem's search phases. What they leave is for wdeg/dom.
type annotated struct {
	*wdeg
	impact *impact // nil unless a phase asks for it
	// phases is as written; distinguishing has only the variables that solutions differ by.
	phases, distinguishing []phase
	valueChoice            []*valueChoice // by variable; nil if it is in no phase
	done                   engine.Cell    // how many of each list are wholly fixed
	resumed                engine.Var     // its values are being tried in turn
}

type phase struct {
	branch.Sequence
	choose variableChoice
}

func newAnnotated(f *branch.Frame, s strategy.Settings) branch.Ordering {
	p, e := f.Program, f.Engine
	h := &annotated{wdeg: weighted(f, 1, true), valueChoice: make([]*valueChoice, p.Net.Vars()), done: e.NewCells(2), resumed: engine.NoVar}
	byVariable, byValue := variableChoices(), valueChoices()
	distinguishes := make([]bool, p.Net.Vars())
	if f.Env.Enumeration != nil {
		for _, i := range f.Env.Enumeration.Over {
			distinguishes[p.Vars[i]] = true
		}
	}
	for _, written := range p.Problem.Search {
		choose, known := byVariable[written.VarChoice]
		if !known {
			choose = byVariable[defaultVariableChoice]
		}
		choice := cmp.Or(byValue[written.ValueChoice], byValue[defaultValueChoice])
		var all, some []engine.Var
		for _, i := range written.Vars {
			x := p.Vars[i]
			if all = append(all, x); distinguishes[x] {
				some = append(some, x)
			}
			if h.valueChoice[x] == nil {
				h.valueChoice[x] = choice
			}
		}
		h.phases = append(h.phases, phase{branch.NewSequence(e, all), choose})
		h.distinguishing = append(h.distinguishing, phase{branch.NewSequence(e, some), choose})
		if written.VarChoice == "impact" && h.impact == nil {
			h.impact = newImpact(f, s).(*impact)
		}
	}
	return h
}

func (h *annotated) Propagated(step strategy.Step) {
	if h.wdeg.Propagated(step); h.impact != nil {
		h.impact.Propagated(step)
	}
	h.resumed = engine.NoVar
	if x := step.Lit.Var; step.Refutation && !step.Failed && h.valueChoice[x] != nil && h.valueChoice[x].enumerates {
		h.resumed = x
	}
}

func (*annotated) FollowsModel() {}

func (h *annotated) Restarted(forget bool) {
	h.wdeg.Restarted(forget)
	h.resumed = engine.NoVar
}

func (h *annotated) Next(distinguishing bool) engine.Var {
	e, phases, done := h.Engine, h.phases, h.done
	if h.resumed != engine.NoVar && !e.Fixed(h.resumed) {
		return h.resumed
	}
	if distinguishing {
		phases, done = h.distinguishing, done+1
	}
	for i := e.Get(done); i < int64(len(phases)); i++ {
		if vars := phases[i].Rest(e); len(vars) > 0 {
			return phases[i].choose(h, vars)
		}
		e.Put(done, i+1)
	}
	return engine.NoVar
}

func (h *annotated) Branch(x engine.Var) (engine.Lit, bool) {
	if h.valueChoice[x] == nil {
		return engine.Lit{}, false
	}
	return h.valueChoice[x].literal(h.Frame, x), true
}

// UnknownChoices returns a warning for each choice of the search that is not known.
func UnknownChoices(search []ir.Phase) []string {
	const enough = 20
	var warnings []string
	warn := func(kind, name, substitute string) {
		warning := fmt.Sprintf("the %s choice %q is unknown; %s takes its place", kind, name, substitute)
		if len(warnings) < enough && !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	byVariable, byValue := variableChoices(), valueChoices()
	for _, p := range search {
		if byVariable[p.VarChoice] == nil {
			warn("variable", p.VarChoice, defaultVariableChoice)
		}
		if byValue[p.ValueChoice] == nil {
			warn("value", p.ValueChoice, defaultValueChoice)
		}
	}
	return warnings
}

// Lexicographic reports whether the search meets its solutions in the same order
// however much is pruned.
func Lexicographic(search []ir.Phase) bool {
	byValue := valueChoices()
	return !slices.ContainsFunc(search, func(p ir.Phase) bool {
		choice := cmp.Or(byValue[p.ValueChoice], byValue[defaultValueChoice])
		return p.VarChoice != "input_order" && len(p.Vars) > 1 || !choice.monotone
	})
}
