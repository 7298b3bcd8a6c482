package lift

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// anyGap is that of an order which is ruled out.
const anyGap = math.MaxInt64

// option is a task on one machine: its start, and the literal under which it is there.
type option struct {
	start flat.Var
	on    flat.Lit
}

// clash is two gaps of which one holds wherever the guards do.
type clash struct {
	gaps   [2]gap
	guards []flat.Lit
}

// partners counts the starts that a possible option clashes with.
type partners struct {
	count int
	last  flat.Var
}

// pairs reads the clashes of a model as a graph of options.
type pairs struct {
	*machines
	machineOf map[flat.Var][]*flat.Disjunctive // by start, of those that the model has
	isChoice  []bool                           // by Boolean: it is in an exactly-one
	clashes   []clash
	partners  map[option]partners
	numbers   map[option]int
	gaps      map[[2]int32]int64
	edges     [][2]int32
	// neighbours is by option, of the clashes that leave both orders open.
	neighbours [][]int32
}

// Pairs is [Disjunctive] for local search. It also reads tasks that clash only if they have chosen one
// machine, gives each machine its changeovers, and makes one of any pair that is left. It keeps every solution.
func Pairs(p *edit.Editor) {
	r := &pairs{
		machines: newMachines(p), machineOf: map[flat.Var][]*flat.Disjunctive{}, isChoice: make([]bool, len(p.Domains)),
		partners: map[option]partners{}, numbers: map[option]int{}, gaps: map[[2]int32]int64{},
	}
	isStart := r.readModel()
	eachEitherOr(p, r.findEnds(func(x flat.Var) bool { return x != flat.NoVar && isStart[x] }), r.note)
	r.joinAll(false)
	if len(r.edges) == 0 {
		return
	}
	options := slices.SortedFunc(maps.Keys(r.numbers), func(a, b option) int { return r.numbers[a] - r.numbers[b] })
	clashing, stated := len(r.edges), len(p.Globals)
	r.neighbours = make([][]int32, len(options))
	for _, e := range r.edges {
		r.neighbours[e[0]], r.neighbours[e[1]] = append(r.neighbours[e[0]], e[1]), append(r.neighbours[e[1]], e[0])
	}
	r.joinAll(true)
	r.joinOrdered(options)
	cover := edit.CoverByCliques(len(options), r.edges, func(clique []int32, fresh int) bool {
		isNew := 4*fresh > len(clique)*(len(clique)-1)
		if isNew {
			r.state(slices.Clone(clique), options)
		}
		return isNew
	})
	for _, e := range r.edges[:clashing] {
		if !cover.Covers(e[0], e[1]) {
			r.state(e[:], options)
		}
	}
	p.Globals = edit.Sift(p, p.Globals, func(i int, g *flat.Global) bool {
		b, isMachine := g.Body.(*flat.Disjunctive)
		return i >= stated || !isMachine || !r.isRestated(b)
	})
}

// readModel notes the machines and the choices, and marks what a condition keeps from starting early.
func (r *pairs) readModel() []bool {
	isStart, none := make([]bool, len(r.Domains)), map[flat.Var]*flat.Row{}
	for _, g := range r.Globals {
		if b, isMachine := g.Body.(*flat.Disjunctive); isMachine && !isPlainPair(r.Editor, b) {
			for _, t := range b.Tasks {
				r.machineOf[t.Start] = append(r.machineOf[t.Start], b)
			}
		}
	}
	for i := range r.Rows {
		row := &r.Rows[i]
		if r.ExactlyOne(row) && len(row.Terms) > 2 {
			for _, t := range row.Terms {
				r.isChoice[t.Var] = true
			}
		}
		if g, _ := readGap(r.Editor, row, none); len(g.unless) > 0 {
			isStart[g.to] = true
		}
	}
	return isStart
}

func isPlainPair(p *edit.Editor, b *flat.Disjunctive) bool {
	isPlain := func(t flat.Task) bool {
		return !t.Optional && p.Fixed(t.Length) && p.Min(t.Length) > 0 && p.Light(t.Start) && p.Light(t.Length)
	}
	return len(b.Tasks) == 2 && b.Changeovers == nil && isPlain(b.Tasks[0]) && isPlain(b.Tasks[1]) && b.Tasks[0].Start != b.Tasks[1].Start
}

// isRestated reports whether a machine is a pair that was read as a clash, and has kept its gaps.
func (r *pairs) isRestated(b *flat.Disjunctive) bool {
	for k := 0; k < 2; k++ {
		if !isPlainPair(r.Editor, b) {
			return false
		}
		from, knowsFrom := r.numbers[option{start: b.Tasks[k].Start}]
		to, knowsTo := r.numbers[option{start: b.Tasks[1-k].Start}]
		if gap := r.gaps[[2]int32{int32(from), int32(to)}]; !knowsFrom || !knowsTo || gap == anyGap || gap < r.Min(b.Tasks[k].Length) {
			return false
		}
	}
	return true
}

// note keeps a clash once for each way to choose a machine that its guards stand for.
func (r *pairs) note(a, b gap, unless []flat.Lit) {
	isShared := func(machine *flat.Disjunctive) bool { return slices.Contains(r.machineOf[b.from], machine) }
	if slices.ContainsFunc(r.machineOf[a.from], isShared) {
		return
	}
	if r.reasons == nil {
		r.indexReasons()
	}
	var guards []flat.Lit
	for _, l := range unless {
		guards = r.appendCauses(guards, l.Not(), longestChain)
	}
	slices.SortFunc(guards, flat.Compare)
	guards = slices.Compact(guards)
	for _, chosen := range r.choices(guards) {
		r.clashes = append(r.clashes, clash{[2]gap{a, b}, chosen})
		for k := 0; k < len(chosen) && !b.idle; k++ {
			r.meet(option{a.from, chosen[k]}, a.to)
			r.meet(option{b.from, chosen[k]}, b.to)
		}
	}
}

func (r *pairs) meet(o option, partner flat.Var) {
	if known := r.partners[o]; known.last != partner {
		r.partners[o] = partners{known.count + 1, partner}
	}
}

// appendCauses appends literals that together make l true: those of a choice, if l only stands for them.
func (r *pairs) appendCauses(causes []flat.Lit, l flat.Lit, chain int) []flat.Lit {
	l = r.Normal(l)
	if l == flat.True() {
		return causes
	}
	if chain == 0 || !r.standsForOthers(l) {
		l, _ = r.AsValue(l)
		return append(causes, l)
	}
	for _, other := range r.reasons[l][0].Lits {
		if other != l {
			causes = r.appendCauses(causes, other.Not(), chain-1)
		}
	}
	return causes
}

// standsForOthers reports whether a literal is on a Boolean that only names what a clause says.
func (r *pairs) standsForOthers(l flat.Lit) bool {
	if !r.Boolean(l.Var) || r.isChoice[l.Var] || r.rows[l] != nil || r.rows[l.Not()] != nil || len(r.reasons[l]) == 0 {
		return false
	}
	isFree := func(other flat.Lit) bool { return other != l && r.Boolean(other.Var) && !r.isChoice[other.Var] }
	return !r.Primary[l.Var] || !slices.ContainsFunc(r.reasons[l][0].Lits, isFree)
}

// choices returns the guards if they are two at most. One that says that two variables are
// equal becomes a pair for each of their values.
func (r *pairs) choices(guards []flat.Lit) (all [][]flat.Lit) {
	const mostMachines = 1 << 10
	if len(guards) > 2 {
		return nil
	}
	if len(guards) != 1 {
		return [][]flat.Lit{guards}
	}
	row := r.rows[r.Normal(guards[0].Not())]
	if row == nil || row.Terms[0].Coef != -row.Terms[1].Coef || row.Relation.Holds(0, row.Constant) {
		return [][]flat.Lit{guards}
	}
	x, y := row.Terms[0].Var, row.Terms[1].Var
	if common := r.Domains[x].Intersect(r.Domains[y]); common.Size() <= mostMachines {
		for v := range common.Values() {
			all = append(all, []flat.Lit{flat.EQ(x, v), flat.EQ(y, v)})
		}
	}
	return all
}

// joinAll takes the clashes that leave one order, or those that leave both.
func (r *pairs) joinAll(ordered bool) {
	for _, c := range r.clashes {
		if c.gaps[1].idle == ordered {
			r.join(c)
		}
	}
}

// join gives each guard of a clash to the task that it meets more partners with, and joins the two options.
func (r *pairs) join(c clash) {
	r.Poll()
	guards := append(slices.Clone(c.guards), flat.True(), flat.True())
	met := func(side, guard int) int { return r.partners[option{c.gaps[side].from, guards[guard]}].count }
	if met(0, 1)+met(1, 0) > met(0, 0)+met(1, 1) {
		guards[0], guards[1] = guards[1], guards[0]
	}
	var ends [2]int32
	for side, g := range c.gaps {
		if guards[side] != flat.True() && met(side, side) < 2 && !r.isChoice[guards[side].Var] && r.Boolean(guards[side].Var) {
			return // it is the Boolean of an order
		}
		if _, known := r.numbers[option{g.from, guards[side]}]; c.gaps[1].idle && !known {
			return
		}
	}
	for side, g := range c.gaps {
		ends[side] = int32(collect.Number(r.numbers, option{g.from, guards[side]}))
	}
	if !c.gaps[1].idle || r.shareAMachine(ends[0], ends[1]) {
		r.connect(ends, [2]int64{r.least(c.gaps[0], guards), r.least(c.gaps[1], guards)})
	}
}

// shareAMachine reports whether two options clash with the same third, by a sample.
func (r *pairs) shareAMachine(a, b int32) bool {
	const sample = 4
	return slices.ContainsFunc(r.neighbours[a][:min(sample, len(r.neighbours[a]))], func(c int32) bool {
		return min(r.gaps[[2]int32{b, c}], r.gaps[[2]int32{c, b}]) > 0 && max(r.gaps[[2]int32{b, c}], r.gaps[[2]int32{c, b}]) != anyGap
	})
}

func (r *pairs) connect(ends [2]int32, gaps [2]int64) {
	if _, known := r.gaps[ends]; !known {
		r.edges = append(r.edges, ends)
	}
	// Positive gaps agree on the order, so of several the longest holds.
	for side, pair := range [...][2]int32{ends, {ends[1], ends[0]}} {
		if known := r.gaps[pair]; known == 0 || known == anyGap || gaps[side] > known && gaps[side] != anyGap {
			r.gaps[pair] = gaps[side]
		}
	}
}

// least returns the shortest that a gap is where some literals hold.
func (r *pairs) least(g gap, given []flat.Lit) int64 {
	if g.idle {
		return anyGap
	}
	return r.changeover(place{length: flat.NoVar}, g, given)
}

// joinOrdered joins the options of two tasks of which one always comes first, since presolve may
// have dropped their clash.
func (r *pairs) joinOrdered(options []option) {
	const mostJoined = 1 << 12
	byStart, none := map[flat.Var][]int32{}, map[flat.Var]*flat.Row{}
	for i, o := range options {
		byStart[o.start] = append(byStart[o.start], int32(i))
	}
	for i := range r.Rows {
		g, isGap := readGap(r.Editor, &r.Rows[i], none)
		if !isGap || len(g.unless) > 0 || len(byStart[g.from])*len(byStart[g.to]) > mostJoined {
			continue
		}
		for _, a := range byStart[g.from] {
			for _, b := range byStart[g.to] {
				if _, known := r.gaps[[2]int32{a, b}]; !known && r.shareAMachine(a, b) {
					r.connect([2]int32{a, b}, [2]int64{r.least(g, []flat.Lit{options[a].on, options[b].on}), anyGap})
				}
			}
		}
	}
}

// state adds a machine. A task is as long as its shortest gap, and the rest of each gap is a changeover.
func (r *pairs) state(clique []int32, options []option) {
	slices.SortFunc(clique, func(a, b int32) int { return cmp.Compare(options[a].start, options[b].start) })
	n := len(clique)
	machine, times := &flat.Disjunctive{}, &ir.Tuples{Arity: n, Cells: make([]int64, n*n)}
	for i, a := range clique {
		r.Poll()
		gaps := collect.Map(clique, func(b int32) int64 { return cmp.Or(r.gaps[[2]int32{a, b}], anyGap) })
		length := slices.Min(gaps)
		if length == anyGap {
			length = 1
		}
		for k, gap := range gaps {
			if gap != anyGap {
				times.Row(i)[k] = gap - length
			}
		}
		machine.Tasks = append(machine.Tasks, flat.Task{Start: options[a].start, Length: r.NewVar(ir.DomainOf(length))})
		if options[a].on != flat.True() {
			machine.Tasks[i] = machine.Tasks[i].When(r.boolean(options[a].on))
		}
	}
	if slices.Max(times.Cells) > 0 {
		machine.Changeovers = times
	}
	r.AddGlobal(flat.NoOrigin, machine)
}
