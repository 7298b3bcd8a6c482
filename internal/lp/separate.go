package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/cuts"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

const (
	// The work that one family of cuts may take in a round: a constant, and so much for each term.
	familyWork, familyWorkPerTerm = 300_000, 20
	// A round adds so many cuts, and one more for every few rows.
	leastCuts, rowsPerCut = 60, 8
	// leastCutTerms is how many terms they may have together, or a quarter of what the model's rows have.
	leastCutTerms = 3000
	mostGomory    = 50
	// leastGomoryFraction is the distance from an integer below which a column gives no Gomory cut.
	leastGomoryFraction = 0.02
	// roundPatience is the rounds for which a slack cut stays in the simplex.
	roundPatience = 4
	// stride is a prime, so that rounds that are cut short start at different places.
	stride = 7919
)

// separation is the state of the search for cuts.
type separation struct {
	separator   cuts.Separator
	bases       []*relax.Row
	multipliers []cuts.Multiplier
	rounds      int
	probing
}

// Separate adds cuts that the relaxed solution violates, and returns how many. It
// follows a Propagate that returned Solved. Only a thorough round takes cuts from the
// tableau and from parity, which are dense.
func (p *Propagator) Separate(thorough bool) int {
	s := &p.separator
	start := s.Work
	p.beginRound()
	allowance := int64(familyWork + familyWorkPerTerm*p.terms)
	if !thorough {
		allowance /= 4
	}
	first := p.rounds * stride
	p.separateSubtours()
	p.separateResources(first, s.Work+4*allowance)
	for i := range p.program.Extrema {
		s.Extremum(&p.program.Extrema[i])
	}
	s.Quadrics(&p.program.Quadric, first, s.Work+allowance)
	s.ImpliedBounds()
	s.ImpliedSides(first, s.Work+allowance)
	s.Cliques(s.Work + allowance)
	s.Covers(first, s.Work+allowance)
	s.Roundings(first, s.Work+allowance)
	if thorough {
		s.ZeroHalves(s.Work + allowance)
		p.separateGomory(s.Work + 2*allowance)
		p.retire(rowPatience, roundPatience)
	}
	p.rounds++
	return p.endRound(start)
}

// SeparateSubtours is Separate for the graphs alone. Without those cuts their rows say
// little, so they are worth seeking at every node.
func (p *Propagator) SeparateSubtours() int {
	if len(p.program.Circuits) == 0 && len(p.program.Networks) == 0 && len(p.program.Transitives) == 0 {
		return 0
	}
	s := &p.separator
	start := s.Work
	s.Begin(p.ground, p.values[:p.solvedColumns()], nil)
	p.separateSubtours()
	return p.endRound(start)
}

func (p *Propagator) separateSubtours() {
	for i := range p.program.Circuits {
		p.separator.Subtours(&p.program.Circuits[i])
	}
	deadline := p.separator.Work + familyWork
	for i := range p.program.Networks {
		p.separator.Capacities(&p.program.Networks[i], p.rounds*stride, deadline)
	}
	for i := range p.program.Transitives {
		p.separator.Cycles(&p.program.Transitives[i], p.rounds*stride, p.separator.Work+familyWork)
	}
}

// endRound gives the simplex the best cuts of a round that began at the separator's given Work.
func (p *Propagator) endRound(start int64) int {
	chosen := p.separator.Select(leastCuts+len(p.active)/rowsPerCut, max(leastCutTerms, p.terms/4))
	for _, cut := range chosen {
		row := &pooledRow{Row: relax.Row{Row: cut.Row, Cut: true}, length: cut.Length()}
		p.rows = append(p.rows, row)
		p.admit(row)
	}
	p.e.Charge(int((p.separator.Work - start) / simplexPerWork))
	return len(chosen)
}

// beginRound shows the separator the simplex's rows, in their order, and then the model's others.
func (p *Propagator) beginRound() {
	p.bases = p.bases[:0]
	for _, r := range p.active {
		p.bases = append(p.bases, &r.Row)
	}
	for _, r := range p.rows {
		if !r.active && !r.Cut && r.Guard.Var == 0 {
			p.bases = append(p.bases, &r.Row)
		}
	}
	p.separator.Begin(p.ground, p.values[:p.solvedColumns()], p.bases)
}

func (p *Propagator) separateResources(first int, deadline int64) {
	s, resources := &p.separator, p.program.Resources
	for i := 0; i < len(resources) && s.Work < deadline; i++ {
		r := &resources[(first+i)%len(resources)]
		s.Completions(r)
		s.Makespans(r)
		s.Energies(r, deadline)
	}
}

// separateGomory takes first the columns that are most fractional for the length of their tableau row.
func (p *Propagator) separateGomory(deadline int64) {
	type candidate struct {
		col   int
		score float64
	}
	var candidates []candidate
	for col, v := range p.values[:p.solvedColumns()] {
		if distance := math.Abs(v - math.Round(v)); distance > leastGomoryFraction {
			candidates = append(candidates, candidate{col, distance * (1 - distance) / (tolerance + p.simplex.InverseNorm(col))})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	for i := 0; i < min(len(candidates), mostGomory) && p.separator.Work < deadline; i++ {
		p.entries, p.multipliers = p.simplex.InverseRow(candidates[i].col, p.entries[:0]), p.multipliers[:0]
		for _, m := range p.entries {
			p.multipliers = append(p.multipliers, cuts.Multiplier{Row: m.Index, Value: p.read(m.Value)})
		}
		p.separator.Gomory(p.multipliers)
	}
	p.chargeSimplex()
}

// DropSlackCuts leaves the simplex only the cuts that bound its last optimum.
func (p *Propagator) DropSlackCuts() { p.retire(rowPatience, 1) }
