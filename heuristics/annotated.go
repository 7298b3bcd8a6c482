package heuristics

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/annotation"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Annotated is annotated: the model's own search annotations.
func Annotated() Ordering {
	return define("annotated", "the model's own search annotations", newAnnotated, strategy.Settings{
		branch.KeyLastConflict: "0", branch.KeyFAC: "false", branch.KeySave: "false", branch.KeyRestart: "annotated", branch.KeyForget: "0",
	})
}

// annotated follows the problem's search phases. What they leave is for wdeg/dom.
type annotated struct {
	*wdeg
	scores annotation.Scores
	impact *impact // nil unless a phase asks for it
	// phases is as written; distinguishing has only the variables that solutions differ by.
	phases, distinguishing []phase
	valueChoice            []*annotation.ValueChoice // by variable; nil if it is in no phase
	done                   engine.Cell               // how many of each list are wholly fixed
	resumed                engine.Var                // its values are being tried in turn
}

type phase struct {
	branch.Sequence
	choose annotation.VariableChoice
}

func newAnnotated(f *branch.Frame, s strategy.Settings) branch.Ordering {
	p, e := f.Program, f.Engine
	h := &annotated{wdeg: weighted(f, 1, true), valueChoice: make([]*annotation.ValueChoice, p.Net.Vars()), done: e.NewCells(2), resumed: engine.NoVar}
	byVariable, byValue := annotation.Choices(p.Problem.Search)
	h.scores = annotation.Scores{Weights: h.Weights, Remainder: func(x engine.Var) float64 { return h.impact.remainder(x) }}
	distinguishes := f.Env.Distinguishing(p)
	for k, written := range p.Problem.Search {
		choose, choice := byVariable[k], byValue[k]
		var all, some []engine.Var
		for _, i := range written.Vars {
			x := p.Vars[i]
			all = append(all, x)
			if distinguishes != nil && distinguishes[x] {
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
	h.wdeg.Propagated(step)
	if h.impact != nil {
		h.impact.Propagated(step)
	}
	h.resumed = engine.NoVar
	if x := step.Lit.Var; step.Refutation && !step.Failed && h.valueChoice[x] != nil && h.valueChoice[x].Enumerates {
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
			return phases[i].choose(&h.scores, vars)
		}
		e.Put(done, i+1)
	}
	return engine.NoVar
}

func (h *annotated) Branch(x engine.Var) (engine.Lit, bool) {
	if h.valueChoice[x] == nil {
		return engine.Lit{}, false
	}
	return h.valueChoice[x].Literal(h.Frame, x), true
}
