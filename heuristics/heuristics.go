// Package heuristics is Regatta's variable orderings, one to a file. Each is a
// name in a mix; docs/strategies.md has the formulas and their sources.
package heuristics

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

type entry struct {
	name, about string
	build       func(f *branch.Frame, s strategy.Settings) branch.Ordering
	defaults    strategy.Settings // where they differ from branch.Keys
	keys        []strategy.Key    // its own
}

func table() []entry {
	mode := []strategy.Key{{Name: "mode", About: "what a pick earns: 1, its removals, their share, or that share by depth", Default: "3", Max: 3}}
	decays := []strategy.Key{strategy.Switch("decay", false, "each conflict multiplies all weights by 0.95")}
	own := strategy.Settings{"value": "own"}
	return []entry{
		{"pick/dom", "variables picked in failing propagations, over domain size", newPick, nil, mode},
		{"frb/dom", "failure rate over domain size", newFRB, nil, nil},
		{"frba/dom", "failure rate plus recency, over domain size", newFRBA, nil, nil},
		{"flb/dom", "short failures over domain size", newFLB, nil, nil},
		{"flba/dom", "short failures times recency, over domain size", newFLBA, nil, nil},
		{"cacd", "weighted degree, by current arity and current domains", newCACD, nil, nil},
		{"chs", "conflict history over domain size", newCHS, nil, nil},
		{"wdeg", "weighted degree", newWdeg, nil, nil},
		{"wdeg/dom", "weighted degree over domain size", newWdegOverDom, nil, decays},
		{"e-wdeg/dom", "weights from the explanations of conflicts, over domain size", newExplained, nil, nil},
		{"cos", "conflict ordering, then wdeg/dom", newWdegOverDom, strategy.Settings{"cos": "true", "lc": "0"}, nil},
		{"dom", "smallest domain", newDom, nil, nil},
		{"dom/ddeg", "smallest ratio of domain size to dynamic degree", newDdeg, nil, nil},
		{"bz", "smallest domain, then greatest dynamic degree", newBrelaz, nil, nil},
		{"abs", "activity over domain size", newActivity, own, nil},
		{"ibs", "greatest impact", newImpact, own, nil},
		{"crbs", "correlation with other variables, over domain size", newCorrelation, nil, nil},
		{"lexico", "variables in the order declared", newLexico, strategy.Settings{"lc": "0", "fac": "false"}, nil},
		{"rotate", "pick/dom, wdeg/dom, frba/dom and cacd by turns", newRotation, strategy.Settings{"value": "rotate"}, mode},
		{"annotated", "the model's own search annotations", newAnnotated,
			strategy.Settings{"lc": "0", "fac": "false", "save": "false", "restart": "annotated", "forget": "0"}, nil},
	}
}

// Orderings lists the orderings and their keys. The kinds have no New: a search
// supplies it.
func Orderings() []strategy.Kind {
	var kinds []strategy.Kind
	for _, h := range table() {
		keys := slices.Concat(h.keys, branch.Keys())
		for i := range keys {
			k := &keys[i]
			if value, differs := h.defaults[k.Name]; differs {
				if k.Default = value; k.Choices != nil && !slices.Contains(k.Choices, value) {
					k.Choices = append(k.Choices, value)
				}
			}
		}
		kinds = append(kinds, strategy.Kind{Name: h.name, About: h.about, Keys: keys, Complete: true, Enumerates: true})
	}
	return kinds
}

// New returns the brancher of one of the Orderings. It panics on any other name.
func New(name string, s strategy.Settings, env *strategy.Env, p *compile.Program, e *engine.Engine) strategy.Brancher {
	f := &branch.Frame{Env: env, Program: p, Engine: e}
	return branch.New(ordering(name, s, f), s, f)
}

// Default is New with the ordering's default settings.
func Default(name string, env *strategy.Env, p *compile.Program, e *engine.Engine) strategy.Brancher {
	kinds := Orderings()
	at := slices.IndexFunc(kinds, func(k strategy.Kind) bool { return k.Name == name })
	return New(name, strategy.Defaults(kinds[at].Keys), env, p, e)
}

func ordering(name string, s strategy.Settings, f *branch.Frame) branch.Ordering {
	for _, h := range table() {
		if h.name == name {
			return h.build(f, s)
		}
	}
	panic("heuristics: no ordering is named " + name)
}

// Around returns a brancher for the caller's own ordering, with the common keys.
func Around(ordering branch.Ordering, s strategy.Settings, env *strategy.Env, p *compile.Program, e *engine.Engine) strategy.Brancher {
	return branch.New(ordering, s, &branch.Frame{Env: env, Program: p, Engine: e})
}
