package race

import (
	"github.com/regatta-solver/regatta/fac"
	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/search/components"
	"github.com/regatta-solver/regatta/internal/search/core"
	"github.com/regatta-solver/regatta/internal/search/knapsack"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/lns"
	"github.com/regatta-solver/regatta/internal/search/local"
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
	var kinds []strategy.Kind
	for _, ordering := range heuristics.All() {
		kinds = append(kinds, strategy.KindOf(mac.New(ordering)))
	}
	kinds = append(kinds, strategy.KindOf(sls.New()), strategy.KindOf(fac.New()))
	kinds = append(kinds, learn.Kinds()...)
	kinds = append(kinds, core.Kind(), knapsack.Kind(), knapsack.PatternsKind(), components.Kind(), local.JumpKind())
	kinds = append(kinds, lns.Kind())
	kinds = append(kinds, relaxed.Kinds()...)
	kinds = append(kinds, route.Kind(), shop.Kind(), project.Kind())
	return Listing{Kinds: kinds, Aliases: []strategy.Kind{
		autoKind(),
		{Name: "classic", About: classic},
	}}
}
