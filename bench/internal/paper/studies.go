// Package paper describes the central experiments of the papers that Regatta
// implements, scaled to minutes, and lays out their results.
package paper

import (
	"fmt"
	"strings"
)

// Generated is an instance to generate.
type Generated struct{ Name, Spec string }

// Study is one comparison of strategies.
type Study struct {
	Name, Title string
	Instances   []Generated // none means the corpus
	Mixes       []string
	Settings    string  // the paper's, for every ordering among the mixes
	Seeds       int     // the default number, for a study with random choices; 0 is one
	Seconds     float64 // the default time limit
	CountFAC    bool
	Planning    bool // the instances are PDDL, and the mixes the planner's
}

// Paper is the studies that stand for one paper.
type Paper struct {
	Name    string
	Studies []Study
}

// vary appends each setting to each strategy.
func vary(strategies, settings string) []string {
	var mixes []string
	for strategy := range strings.FieldsSeq(strategies) {
		for setting := range strings.FieldsSeq(settings) {
			mixes = append(mixes, strategy+":"+setting)
		}
	}
	return mixes
}

func lastConflict(strategies string, deepest int) []string {
	var settings string
	for k := range deepest + 1 {
		settings += fmt.Sprintf(" lc=%d:restart=none", k)
	}
	return vary(strategies, settings)
}

func queensKnights(sizes ...int) []Generated {
	var instances []Generated
	for _, n := range sizes {
		for _, kind := range []string{"add", "mul"} {
			instances = append(instances, Generated{fmt.Sprintf("qk-%[1]d-%[1]d-5-%s", n, kind), fmt.Sprintf("queens-knights-%s n=%d knights=5", kind, n)})
		}
	}
	return instances
}

func queensPawns() []Generated {
	var instances []Generated
	for p := 4; p <= 7; p++ {
		instances = append(instances, Generated{fmt.Sprintf("qp-12-%d", p), fmt.Sprintf("queens-pawns n=12 pawns=%d", p)})
	}
	return instances
}

// All returns every paper.
func All() []Paper {
	const (
		failureBased = "frb/dom frba/dom flb/dom flba/dom"
		pickModes    = "pick/dom:mode=0 pick/dom:mode=1 pick/dom:mode=2 pick/dom:mode=3"
	)
	// What a paper does not mention is off, except for pick/dom, whose paper runs
	// ACE as it comes; Regatta's defaults follow that.
	const (
		plain = "save=false:forget=0:fac=false"
		ace   = "value=min:fac=false"
		// The FAC paper's MAC takes random values, and 10 conflicts at first, then half as many again.
		facMAC = "value=random:cutoff=10:growth=50:" + plain
	)
	smallCores := append(queensKnights(25), queensPawns()[1:3]...)
	focused := []string{"fac:facvars=false", "fac", "fac:focus=run"}
	advised := vary("sls,wdeg/dom", "fac=false fac=true")
	random := []Generated{
		{"rand-40-8-753-0.1", "model-d n=40 d=8 e=753 t=0.1"},
		{"rand-40-16-250-0.35", "model-d n=40 d=16 e=250 t=0.35"},
		{"rand-40-40-135-0.65", "model-d n=40 d=40 e=135 t=0.65"},
		{"rand-40-180-84-0.9", "model-d n=40 d=180 e=84 t=0.9"},
		{"frb35-17", "model-rb n=35"},
		{"frb40-19", "model-rb n=40"},
	}
	return []Paper{
		{"last-conflict", []Study{
			{Name: "knights", Title: "Queens and knights", Instances: queensKnights(25), Mixes: lastConflict("bz", 1), Settings: plain, Seconds: 10},
			{Name: "pawns", Title: "Queens and pawns", Instances: queensPawns(), Mixes: lastConflict("bz wdeg/dom", 7), Settings: plain, Seconds: 10},
			{Name: "random", Title: "Random models D and RB", Instances: random, Mixes: lastConflict("dom/ddeg wdeg/dom bz", 2), Settings: plain, Seconds: 5},
			{Name: "corpus", Title: "Last conflict on the corpus", Mixes: lastConflict("dom/ddeg wdeg/dom", 2), Settings: plain, Seconds: 2},
			planner(),
		}},
		{"pick-dom", []Study{
			{Name: "corpus", Title: "pick/dom against weighting and failure rates", Mixes: strings.Fields(pickModes + " cacd chs wdeg/dom frba/dom"), Settings: ace, Seconds: 2},
		}},
		{"failure-rate", []Study{
			{Name: "restarts", Title: "Failure-based orderings against others, with restarts", Seconds: 2, Settings: "cutoff=10:growth=10:" + plain,
				Mixes: vary(failureBased+" abs chs cacd crbs", "lc=5:restart=geometric")},
			{Name: "no-restarts", Title: "Failure-based orderings without restarts", Mixes: lastConflict(failureBased, 0), Settings: plain, Seconds: 2},
		}},
		{"explained-wdeg", []Study{
			{Name: "corpus", Title: "Explained weights: alone, under last conflict and under conflict ordering", Seconds: 2, Settings: plain, Seeds: 5,
				Mixes: vary("wdeg/dom:decay=true:lc=0 e-wdeg/dom:lc=0 wdeg/dom:decay=true:lc=1 e-wdeg/dom:lc=1 "+
					"wdeg/dom:decay=true:lc=0:cos=true e-wdeg/dom:lc=0:cos=true abs:lc=0 ibs:lc=0",
					"ties=random:restart=geometric")},
		}},
		{"fac-solver", []Study{
			{Name: "knights", Title: "With and without FAC variables", Instances: queensKnights(80)[1:], Seconds: 150, CountFAC: true, Seeds: 3,
				Mixes: focused},
			{Name: "cores", Title: "How long FAC variables come first, on problems with a small core", Seconds: 30, CountFAC: true, Seeds: 5,
				Instances: smallCores, Mixes: focused},
			{Name: "advice", Title: "Another strategy's FAC variables, on problems with a small core", Seconds: 30, Seeds: 5,
				Instances: smallCores, Mixes: advised},
			{Name: "advice-corpus", Title: "Another strategy's FAC variables", Seconds: 2, Seeds: 3, Mixes: advised},
			{Name: "weights", Title: "FAC variables, with and without the weights of local search", Instances: queensKnights(25), Seconds: 30, CountFAC: true, Seeds: 5,
				Mixes: vary("fac:facvars=true fac:facvars=false", "weights=true weights=false weights=false:hybrid=false")},
			{Name: "solvers", Title: "Local search, the hybrid, MAC and the FAC solver", Seconds: 2, Settings: facMAC, Seeds: 3, CountFAC: true,
				Mixes: []string{"sls", "fac:facvars=false", "wdeg/dom:lc=0", "fac"}},
			{Name: "variants", Title: "Variants of the FAC solver", Seconds: 2, Seeds: 3, CountFAC: true,
				Mixes: vary("fac", "progress=conflicts progress=fixed hybrid=false share=false relaxed=true")},
		}},
		{"orderings", []Study{
			{Name: "corpus", Title: "The orderings of all the papers", Seconds: 2, Settings: ace,
				Mixes: strings.Fields(pickModes + " " + failureBased + " e-wdeg/dom cacd chs wdeg/dom")},
		}},
	}
}

// SameTree returns unsatisfiable instances on which every solver that keeps arc
// consistency and branches in lexicographic order explores the same tree.
func SameTree(quick bool) []Generated {
	if quick {
		return []Generated{
			{"binary-quick", "same-tree-binary n=22 d=10 e=150 tuples=68"},
			{"ternary-quick", "same-tree-ternary n=16 d=8 e=45 tuples=220"},
			{"wide-quick", "same-tree-wide n=16 d=4 e=14 tuples=2400"},
			{"intension-quick", "same-tree-intension n=24 d=9 e=200"},
		}
	}
	return []Generated{
		{"binary", "same-tree-binary"},
		{"ternary", "same-tree-ternary"},
		{"wide", "same-tree-wide"},
		{"intension", "same-tree-intension"},
	}
}
