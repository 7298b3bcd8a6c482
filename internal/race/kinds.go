package race

import (
	"slices"

	"github.com/regatta-solver/regatta/fac"
	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/core"
	"github.com/regatta-solver/regatta/internal/search/jump"
	"github.com/regatta-solver/regatta/internal/search/knapsack"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/lns"
	"github.com/regatta-solver/regatta/internal/search/project"
	"github.com/regatta-solver/regatta/internal/search/relaxed"
	"github.com/regatta-solver/regatta/internal/search/route"
	"github.com/regatta-solver/regatta/internal/search/shop"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/mac"
	"github.com/regatta-solver/regatta/sls"
)

const classic = "pick/dom,frba/dom,cacd,chs,fac"

// List returns every name that a mix may use.
func List() Listing {
	kinds := heuristics.Orderings()
	for i := range kinds {
		kinds[i] = treeSearch(kinds[i])
	}
	kinds = append(kinds, sls.Kind())
	kinds = append(kinds, fac.Kind())
	kinds = append(kinds, learn.Kinds()...)
	kinds = append(kinds, core.Kind(), knapsack.Kind(), jump.Kind())
	kinds = append(kinds, lns.Kind())
	kinds = append(kinds, relaxed.Kinds()...)
	kinds = append(kinds, route.Kind(), shop.Kind(), project.Kind())
	return Listing{Kinds: kinds, Aliases: []Alias{
		{"auto", "the default: time is shared among many strategies by their progress", autoKeys()},
		{"classic", classic, nil},
	}}
}

// treeSearch completes the kind of a variable ordering.
func treeSearch(k strategy.Kind) strategy.Kind {
	k.Complete, k.Enumerates = true, true
	k.Keys = append(slices.Clone(k.Keys), strategy.Switch("learn", false, "learn a clause from each conflict"))
	k.New = func(env *strategy.Env, s strategy.Settings) strategy.Strategy {
		flavour := compile.ForMAC
		if s.On("learn") {
			flavour = compile.ForLearning
		}
		p := env.Program(flavour)
		if p == nil {
			return nil
		}
		e := env.NewEngine(p)
		brancher := heuristics.New(k.Name, s, env, p, e)
		if s.On("learn") {
			return learn.New(env, p, e, brancher)
		}
		return mac.New(env, p, e, brancher)
	}
	return k
}
