package race

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
)

// member is a strategy of the default mix.
type member struct {
	spec  string
	share float64 // of the time, before any progress is measured
	role  role
	// repeats is what further workers run for it, by turns, once its share exceeds a worker.
	repeats []string
}

// instance is a member, or a repeat of one, with its part of the member's share.
type instance struct {
	member
	minor   bool // the member's whole share is below minorShare
	reserve bool // it is a copy of a specialist, which runs only while those dominate
}

// role says how far a strategy can be counted on to use its share.
type role uint8

const (
	// steady has work for as long as the race lasts.
	steady role = iota
	// selfRating has a large share, and discounts nearly all of it where it does not help.
	selfRating
	// occasional is often idle.
	occasional
	// specialist is idle unless the model has its structure.
	specialist
)

// alwaysBusy reports whether a strategy can be counted on to keep a worker busy.
func (r role) alwaysBusy() bool { return r == steady || r == selfRating }

// exhaustive is the search that proves fastest where learning does not help.
const exhaustive = "wdeg/dom:restart=none:primary=true:lc=1"

func satisfactionMembers() []member {
	return []member{
		{"learn", 7, steady, []string{"learn"}},
		{"rotate", 2.5, steady, []string{"frba/dom", "pick/dom", "cacd", "chs", "rotate"}},
		{"sls", 1.5, steady, []string{"sls"}},
		{"lp", relaxationShare, selfRating, []string{"lp-learn", "lp-dive"}},
		{"learn:branch=variables:modes=false", 1.5, steady, []string{"learn:branch=variables"}},
		{exhaustive, 1, steady, nil},
		{"frba/dom:value=random:primary=true", 0.75, steady, []string{"frba/dom:value=random"}},
		{"chs:learn=true", 0.75, steady, []string{"frba/dom:learn=true", "wdeg/dom:learn=true"}},
		{"probe", 0.25, steady, nil},
		{"fac", 0.5, steady, []string{"fac"}},
	}
}

func optimisationMembers() []member {
	return []member{
		{"learn", 10, steady, []string{"learn"}},
		{"rotate", 1.5, steady, []string{"pick/dom:save=false", "cacd", "chs", "frba/dom", "rotate"}},
		{"lns:learn=false", 4, steady, []string{"lns:learn=false:pool=true", "lns:learn=false"}},
		{"lp", relaxationShare, selfRating, []string{"lp-tree", "lp-lns", "lp-learn", "lp-dive"}},
		{"lns", 3, steady, []string{"lns:pool=true", "lns:presolve=true", "lns"}},
		{"sls", 1.4, steady, []string{"sls"}},
		{"core", 2, occasional, []string{"core:stratify=false", "core:minimise=false:exhaust=false"}},
		{exhaustive + ":save=false", 0.75, steady, nil},
		{"frba/dom:value=objective:primary=true", 0.75, steady, []string{"frba/dom:value=bivs"}},
		{"knapsack", 1.5, steady, nil},
		{"bound", 0.5, occasional, []string{"bound"}},
		{"probe", 0.25, occasional, nil},
		{"chs:learn=true", 0.25, steady, []string{"frba/dom:learn=true"}},
		{"fac", 0.25, steady, []string{"fac"}},
		{"patterns", 4, occasional, nil},
		{"components", componentsShare, occasional, nil},
	}
}

// auto returns the default mix. On a large problem its strategies start in this order.
func auto(s *Solver, stated constraint.Extent, enumerating bool, workers int) []instance {
	if enumerating {
		return []instance{{member: member{spec: "wdeg/dom:lc=1", share: 1}}}
	}
	members := membersFor(s, stated)
	if !s.presolve {
		members = slices.DeleteFunc(members, func(p member) bool { return p.spec == "probe" })
	}
	if s.size() > leanProblem {
		members = lean(members, workers)
	}
	return spread(members, workers)
}

// membersFor puts the specialists early, unless the problem is large and states nothing for
// them: only a lift can then show whether they suit it.
func membersFor(s *Solver, stated constraint.Extent) []member {
	specialists := []member{
		{"routes", specialistShare, specialist, []string{"routes"}},
		{"shop", specialistShare, specialist, []string{"shop"}},
		{"project", projectShare, specialist, []string{"project"}},
	}
	members, at := optimisationMembers(), 1
	if len(s.problem.Objectives) == 0 {
		members = satisfactionMembers()
		if bulk(stated) < 1 {
			return members
		}
	}
	if stated == (constraint.Extent{}) && s.size() > leanProblem {
		at = len(members)
	} else if bulk(stated) >= 1 {
		at = 0
	}
	return slices.Insert(members, at, specialists...)
}

// lean leaves out the strategies with small shares, but for those that the workers have room for.
func lean(members []member, workers int) []member {
	room := workers
	for _, p := range members {
		if p.share >= leanShare {
			room--
		}
	}
	return slices.DeleteFunc(members, func(p member) bool {
		if p.share >= leanShare {
			return false
		}
		room--
		return room < 0
	})
}

// spread repeats each strategy whose share of the workers exceeds one, and divides
// its share. The others go on taking turns, so a small share stays small.
func spread(members []member, workers int) []instance {
	weight := func(p member) float64 {
		if p.role == selfRating || p.role == specialist {
			return min(p.share, usualShare)
		}
		return p.share
	}
	total := 0.0
	for _, p := range members {
		if len(p.repeats) > 0 && p.role.alwaysBusy() {
			total += weight(p)
		}
	}
	var firsts, repeats []instance
	for _, p := range members {
		copies, minor := 1, p.share < minorShare
		if len(p.repeats) > 0 {
			copies = int(math.Ceil(float64(workers) * weight(p) / total))
		}
		p.share /= float64(copies)
		firsts = append(firsts, instance{member: p, minor: minor})
		for k := range copies - 1 {
			p.spec = p.repeats[k%len(p.repeats)]
			repeats = append(repeats, instance{member: p, minor: minor})
		}
		for k := copies; p.role == specialist && k < workers; k++ {
			repeats = append(repeats, instance{member: p, reserve: true})
		}
	}
	return append(firsts, repeats...)
}
