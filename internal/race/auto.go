package race

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/route"
	"github.com/regatta-solver/regatta/internal/search/shape"
)

// pick is a strategy of the default mix.
type pick struct {
	spec  string
	share float64 // of the time, before any progress is measured
	role  role
	// repeats is what further workers run for it, by turns, once its share exceeds a worker.
	repeats []string
}

// slot is a pick, or a repeat of one, with its part of the pick's share.
type slot struct {
	pick
	minor bool // the pick's whole share is below minorShare
}

// role is what a strategy is in the mix for.
type role uint8

const (
	proving role = iota
	// finding gives up part of its share as the latest solution grows old.
	finding
	// occasional claims a large share, and gives up nearly all of it where it does not pay.
	occasional
	// bounding gives up most of its share while the bound has no prospect of meeting the cost,
	// so no worker may count on it.
	bounding
	// reaching is bounding that finds the optimum too, if that is near the bound.
	reaching
	// fitting has nothing to do unless the model has its shape, so no worker may count on it.
	fitting
)

// dependable reports whether a strategy always has work for its share.
func (r role) dependable() bool { return r != bounding && r != reaching && r != fitting }

const (
	// exhaustive is the search that proves fastest where learning does not help.
	exhaustive = "wdeg/dom:restart=none:primary=true:lc=1"
	// relaxationShare is nearly as much as all the others have together.
	relaxationShare = 20
	// specialistShare is large because a specialist rests of itself, where it does not
	// suit the problem or has stopped improving.
	specialistShare = 12
	// projectShare is less, because a population takes long to show that it has stopped.
	projectShare = 6
	// usualShare is the most that an occasional or fitting strategy counts for when workers are shared out.
	usualShare = 3
	// Above leanProblem variables and constraints, each strategy takes so much memory and
	// so long to set up that those with less than leanShare wait for more workers.
	leanProblem, leanShare = 100_000, 1.5
)

func satisfactionPicks() []pick {
	return []pick{
		{"learn", 7, proving, []string{"learn"}},
		{"rotate", 2.5, proving, []string{"frba/dom", "pick/dom", "cacd", "chs", "rotate"}},
		{"sls", 1.5, proving, []string{"sls"}},
		{"lp", relaxationShare, occasional, []string{"lp-learn", "lp-dive"}},
		{"learn:branch=variables:modes=false", 1.5, proving, []string{"learn:branch=variables"}},
		{exhaustive, 1, proving, nil},
		{"frba/dom:value=random:primary=true", 0.75, proving, []string{"frba/dom:value=random"}},
		{"chs:learn=true", 0.75, proving, []string{"frba/dom:learn=true", "wdeg/dom:learn=true"}},
		{"probe", 0.25, proving, nil},
		{"fac", 0.5, proving, []string{"fac"}},
	}
}

func optimisationPicks() []pick {
	return []pick{
		{"learn", 10, proving, []string{"learn"}},
		{"rotate", 1.5, finding, []string{"pick/dom:save=false", "cacd", "chs", "frba/dom", "rotate"}},
		{"lns:learn=false", 4, finding, []string{"lns:learn=false:pool=true", "lns:learn=false"}},
		{"lp", relaxationShare, occasional, []string{"lp-tree", "lp-lns", "lp-learn", "lp-dive"}},
		{"lns", 3, finding, []string{"lns:pool=true", "lns:presolve=true", "lns"}},
		{"sls", 1.4, finding, []string{"sls"}},
		{"core", 2, bounding, []string{"core:stratify=false", "core:minimise=false:exhaust=false"}},
		{exhaustive + ":save=false", 0.75, proving, nil},
		{"frba/dom:value=objective:primary=true", 0.75, finding, []string{"frba/dom:value=bivs"}},
		{"knapsack", 1.5, proving, nil},
		{"bound", 0.5, reaching, []string{"bound"}},
		{"probe", 0.25, bounding, nil},
		{"chs:learn=true", 0.25, finding, []string{"frba/dom:learn=true"}},
		{"fac", 0.25, finding, []string{"fac"}},
	}
}

// auto returns the default mix. On a large problem its strategies start in this order.
func auto(s *Solver, enumerating bool, workers int) []slot {
	if enumerating {
		return []slot{{pick: pick{spec: "wdeg/dom:lc=1", share: 1}}}
	}
	picks := picksFor(s.problem)
	if !s.presolve {
		picks = slices.DeleteFunc(picks, func(p pick) bool { return p.spec == "probe" })
	}
	if s.size() > leanProblem {
		picks = lean(picks, workers)
	}
	return spread(picks, workers)
}

func picksFor(p *ir.Problem) []pick {
	if len(p.Objectives) == 0 {
		return satisfactionPicks()
	}
	picks := optimisationPicks()
	if route.MaySuit(p) {
		picks = slices.Insert(picks, 1, pick{"routes", specialistShare, fitting, []string{"routes"}})
	}
	if shape.MayEndLast(p) {
		picks = slices.Insert(picks, 1, pick{"shop", specialistShare, fitting, []string{"shop"}})
		picks = slices.Insert(picks, 1, pick{"project", projectShare, fitting, []string{"project"}})
	}
	return picks
}

// lean leaves out the strategies with small shares, but for those that the workers have room for.
func lean(picks []pick, workers int) []pick {
	room := workers
	for _, p := range picks {
		if p.share >= leanShare {
			room--
		}
	}
	return slices.DeleteFunc(picks, func(p pick) bool {
		if p.share >= leanShare {
			return false
		}
		room--
		return room < 0
	})
}

// spread repeats each strategy whose share of the workers exceeds one, and divides
// its share. The others go on taking turns, so a small share stays small.
func spread(picks []pick, workers int) []slot {
	weight := func(p pick) float64 {
		if p.role == occasional || p.role == fitting {
			return min(p.share, usualShare)
		}
		return p.share
	}
	total := 0.0
	for _, p := range picks {
		if len(p.repeats) > 0 && p.role.dependable() {
			total += weight(p)
		}
	}
	var firsts, repeats []slot
	for _, p := range picks {
		copies, minor := 1, p.share < minorShare
		if len(p.repeats) > 0 {
			copies = int(math.Ceil(float64(workers) * weight(p) / total))
		}
		p.share /= float64(copies)
		firsts = append(firsts, slot{p, minor})
		for k := range copies - 1 {
			p.spec = p.repeats[k%len(p.repeats)]
			repeats = append(repeats, slot{p, minor})
		}
	}
	return append(firsts, repeats...)
}
