package route

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/local"
)

// reviewer finds what a plan does not keep up to date: the chains of the quantities that need one, and
// the judge's score. Its own records are on the plan's trail.
type reviewer struct {
	*plan
	sequence *structure.Sequence
	domains  []ir.Domain
	judge    *local.Judge
	// judged says that the judge knows more than the plan, and so follows every review.
	judged, needsChain bool
	seen               bool // the judge has scored some plan

	chain                chain
	reviewed             []int64   // by route: its version
	chainCosts, overruns []int64   // by route
	parts                [][]int64 // by total and node
	sums                 []int64   // by total
	// Repairs that gain nothing are tried ever more rarely.
	repairIn, repairEvery int
}

func newReviewer(p *plan, m *flat.Model, q *structure.Sequence, judge *local.Judge) *reviewer {
	r := &reviewer{
		plan: p, sequence: q, domains: m.Domains, judge: judge, reviewed: make([]int64, p.routes),
		chainCosts: make([]int64, p.routes), overruns: make([]int64, p.routes), sums: make([]int64, len(q.Totals)),
		parts: collect.Times(len(q.Totals), func() []int64 { return make([]int64, p.nodes()) }),
	}
	for _, by := range p.quantities {
		r.needsChain = r.needsChain || by.needsChain
	}
	r.reviewAll(false)
	r.keep()
	return r
}

// matters reports whether a review can change anything.
func (r *reviewer) matters() bool { return r.judged || r.needsChain }

// spent returns all the work so far.
func (r *reviewer) spent() int64 { return r.work + r.chain.work + r.judge.Work() }

// review brings the plan's totals up to date with the routes that have changed.
func (r *reviewer) review() {
	r.propagate()
	if !r.matters() {
		return
	}
	for _, v := range r.moved.members {
		if r.judged && r.stops[v].route == none {
			r.writeLeftOut(v)
		}
	}
	for _, route := range r.touched.members {
		if r.reviewed[route] != r.versions[route] {
			r.reviewRoute(route, r.judged)
		}
	}
	if r.judged {
		r.writeTotals()
		r.note(r.judge.Score())
	}
}

func (r *reviewer) reviewAll(write bool) {
	for v := range r.visits {
		if write && r.stops[v].route == none {
			r.writeLeftOut(v)
		}
	}
	for route := range r.routes {
		r.reviewRoute(route, write)
	}
	if write {
		r.writeTotals()
	}
}

func (r *reviewer) note(score local.Score) {
	r.judgedCost += score.Cost - r.cost()
	r.violation = score.Violation
}

// repair lets the judge move the variables that no route decides.
func (r *reviewer) repair() {
	r.repairIn--
	if !r.judged || r.repairIn > 0 {
		return
	}
	before := r.totals
	r.note(r.judge.Repair(repairWork))
	r.repairEvery = min(2*r.repairEvery+1, rarestRepair)
	if r.totals != before {
		r.repairEvery = 0
	}
	r.repairIn = r.repairEvery
}

// accept makes the plan and its review final.
func (r *reviewer) accept() {
	r.keep()
	if r.judged {
		r.judge.Keep()
	}
}

// reject goes back to the checkpoint, which is the state that was last accepted.
func (r *reviewer) reject(to checkpoint) {
	r.undo(to, r.touched.members...)
	r.keep()
	if r.judged {
		r.judge.Undo()
	}
}

// submit shows the judge the whole plan, which is feasible as far as is known, and reports whether it is a solution.
func (r *reviewer) submit() bool {
	before := r.judgedCost
	r.rejudge()
	r.judged = r.judged || r.violation > 0 || r.seen && r.judgedCost != before || !r.isPriced()
	r.seen = true
	if r.violation > 0 {
		return false
	}
	if r.judge.Submit() {
		return true
	}
	// Samples made some quantity look simpler than it is.
	for _, by := range r.quantities {
		by.needsChain, r.needsChain = true, true
	}
	r.reviewAll(false)
	r.keep()
	return false
}

// isPriced reports whether the plan knows every term of the cost. Records alone might not show that it does not.
func (r *reviewer) isPriced() bool {
	return r.sequence.Priced && !slices.ContainsFunc(r.quantities, func(by *quantity) bool { return by.Longest != 0 })
}

// rejudge has the judge score the whole plan afresh.
func (r *reviewer) rejudge() {
	r.reviewAll(true)
	r.note(r.judge.Repair(repairWork * (10 + r.visits/10)))
	r.judge.Keep()
	r.keep()
}

func (r *reviewer) reviewRoute(route int64, write bool) {
	r.reviewed[route] = r.versions[route]
	var chainCost, overrun int64
	for _, by := range r.quantities {
		if !by.needsChain && !write {
			continue
		}
		cost, excess := r.chain.settle(r.plan, by, route)
		if by.needsChain {
			chainCost, overrun = chainCost+cost-r.paid(by, route), overrun+excess
		}
		if write {
			r.writeLevels()
		}
	}
	r.chainCost += chainCost - r.chainCosts[route]
	r.add(&r.excess[chainRule], overrun-r.overruns[route])
	r.set(&r.chainCosts[route], chainCost)
	r.set(&r.overruns[route], overrun)
	for n := r.start(route); write && n != r.end(route); n = r.stops[n].next {
		r.writeArc(n, r.stops[n].next, route)
	}
}

// paid returns what a quantity's profiles charge for a route.
func (r *reviewer) paid(by *quantity, route int64) (paid int64) {
	for _, g := range by.profiles {
		for n := r.end(route); g.costs != nil && n != r.start(route); n = r.stops[n].prev {
			paid += g.costs[n].paid
		}
	}
	return paid
}

func (r *reviewer) write(x flat.Var, v int64) {
	if x != flat.NoVar && x != flat.Zero {
		r.judge.Set(x, v)
	}
}

func (r *reviewer) writeLevels() {
	for _, l := range r.chain.links {
		r.write(l.Var, l.level)
	}
	for k, pause := range r.chain.breaks.list {
		r.write(pause.Start, r.chain.breaks.starts[k])
	}
}

func (r *reviewer) writeArc(from, to node, route int64) {
	q, tail, head := r.sequence, r.sources[from], r.sources[to]
	r.write(q.Next[tail], q.Base+int64(head))
	r.write(q.Nodes[tail].List, route)
	for t, total := range q.Totals {
		if part := total.Values.On(int(route)).At(tail, head); part != r.parts[t][from] {
			r.add(&r.sums[t], part-r.parts[t][from])
			r.set(&r.parts[t][from], part)
		}
	}
	r.work += 4
}

func (r *reviewer) writeTotals() {
	for t, total := range r.sequence.Totals {
		r.write(total.Result, r.sums[t])
	}
}

// writeLeftOut leaves a required visit as it was, but for its list, so that the judge sees
// as little amiss as it can in a plan that is being recreated.
func (r *reviewer) writeLeftOut(v node) {
	source := r.sources[v]
	if !r.sites[v].optional {
		if list := r.sequence.Nodes[source].List; list != flat.NoVar && r.domains[list].Contains(none) {
			r.write(list, none)
		}
		return
	}
	r.writeArc(v, v, none)
	for _, by := range r.quantities {
		r.write(by.Arriving[source].Var, by.Arriving[source].Resting)
		r.write(by.Leaving[source].Var, by.Leaving[source].Resting)
	}
}
