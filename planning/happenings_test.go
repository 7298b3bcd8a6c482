package planning_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/planning"
)

// The brute force under PDDL 2.1 lets so many occurrences run at once, and meets so many regions.
// Timed literals count as actions that have run since time 0, and follow the real ones in number.
const mostRunning, mostTimed, mostRegions = 3, 2, 30_000

// occurrence is a running action. It ends when no ticks are left and its turn comes.
type occurrence struct {
	action, left uint8
	// first says that it is the first of those that started in one happening.
	first bool
}

// region is a state of a plan whose times are whole ticks plus ever so small gaps.
// An action ends as far into its tick as it started, so the running ones keep their
// order in every tick. The first few have had their turn in this one.
type region struct {
	state        facts
	running      [mostRunning + mostTimed]occurrence
	size, passed uint8
}

// toySnap is the start or the end of an action.
type toySnap struct{ needs, effects literals }

func (s toySnap) disturbs(other toySnap) bool {
	return (s.effects.yes|s.effects.no)&(other.needs.yes|other.needs.no) != 0 || s.effects.yes&other.effects.no != 0
}

func happen(state facts, snaps []toySnap) (facts, bool) {
	after := state
	for i, s := range snaps {
		clashes := func(other toySnap) bool { return s.disturbs(other) || other.disturbs(s) }
		if !s.needs.holdIn(state) || slices.ContainsFunc(snaps[:i], clashes) {
			return 0, false
		}
		after = s.effects.appliedTo(after)
	}
	return after, true
}

// after returns the region after a happening: the turn of so many running actions, and some starts.
func (t *toy) after(r region, turns uint8, starts ...uint8) (region, bool) {
	snaps := make([]toySnap, 0, 2*mostRunning)
	running := append(make([]occurrence, 0, 2*mostRunning), r.running[:r.passed]...)
	stay := func(action, left uint8) {
		running = append(running, occurrence{action, left, len(running) == int(r.passed)})
	}
	for _, o := range r.running[r.passed:][:turns] {
		if a := t.action(o); o.left == 0 {
			snaps = append(snaps, toySnap{a.conditions[2], a.late})
		} else {
			stay(o.action, o.left)
		}
	}
	for _, i := range starts {
		a := &t.actions[i]
		snaps = append(snaps, toySnap{a.conditions[0], a.early})
		if a.ticks > 0 {
			stay(i, uint8(a.ticks))
		}
	}
	next := region{passed: uint8(len(running))}
	running = append(running, r.running[r.passed+turns:r.size]...)
	state, ok := happen(r.state, snaps)
	next.state, next.size = state, uint8(copy(next.running[:], running))
	isBroken := func(o occurrence) bool { return !t.action(o).conditions[1].holdIn(state) }
	return next, ok && len(running)-t.countTimed(running) <= mostRunning && !slices.ContainsFunc(running, isBroken)
}

func (t *toy) action(o occurrence) *toyAction {
	if int(o.action) < len(t.actions) {
		return &t.actions[o.action]
	}
	return &t.timed[int(o.action)-len(t.actions)]
}

func (t *toy) countTimed(running []occurrence) (count int) {
	for _, o := range running {
		if int(o.action) >= len(t.actions) {
			count++
		}
	}
	return count
}

// endsPlan reports whether nothing runs, and the goal holds once all the timed literals have happened.
func (t *toy) endsPlan(r region) bool {
	running := r.running[:r.size]
	for _, o := range running {
		r.state = t.action(o).late.appliedTo(r.state)
	}
	return t.countTimed(running) == len(running) && t.goal.holdIn(r.state)
}

// eachHappening tries up to two starts, alone and with the next turn. If that is due, nothing comes before it.
func (t *toy) eachHappening(r region, isDue bool, visit func(region)) {
	var choices []uint8
	if !isDue {
		choices = append(choices, 0)
	}
	if r.passed < r.size {
		turns := uint8(1)
		for r.passed+turns < r.size && !r.running[r.passed+turns].first {
			turns++
		}
		choices = append(choices, turns)
	}
	var startable []uint8
	for i := range t.actions {
		if t.actions[i].conditions[0].holdIn(r.state) {
			startable = append(startable, uint8(i))
		}
	}
	for _, turns := range choices {
		try := func(starts ...uint8) {
			if next, ok := t.after(r, turns, starts...); ok {
				visit(next)
			}
		}
		try()
		for i, a := range startable {
			try(a)
			for _, b := range startable[:i] {
				try(a, b)
			}
		}
	}
}

// shortestUpTo returns the makespan of a plan under PDDL 2.1, if it finds one within the limit.
func (t *toy) shortestUpTo(limit float64) (makespan float64, found bool) {
	now := []region{{state: t.init}}
	for i, l := range t.timed {
		now[0].running[i] = occurrence{uint8(len(t.actions) + i), uint8(l.ticks), i == 0}
		now[0].size++
	}
	seen := map[region]bool{now[0]: true}
	visit := func(r region) {
		if !seen[r] {
			seen[r], now = true, append(now, r)
		}
	}
	for ticks := 0; len(now) > 0 && float64(ticks) <= limit*float64(t.ticksPerUnit); ticks++ {
		for k := 0; k < len(now) && len(seen) < mostRegions; k++ {
			if t.endsPlan(now[k]) {
				return float64(ticks) / float64(t.ticksPerUnit), true
			}
			t.eachHappening(now[k], ticks == 0 && k == 0 && len(t.timed) > 0, visit)
		}
		ended := slices.DeleteFunc(now, func(r region) bool { return r.passed < r.size })
		now = nil
		for _, r := range ended {
			for i := range r.size {
				r.running[i].left--
			}
			r.passed = 0
			visit(r)
		}
	}
	return 0, false
}

// temporalToy has few facts, so that overlap often matters, and at least one durative action.
func temporalToy(random *rand.Rand) *toy {
	t := &toy{facts: 3 + random.IntN(4), ticksPerUnit: 1 + random.IntN(2)}
	machines, mixed := random.IntN(3) == 0, random.IntN(4) == 0
	if machines {
		t.facts = 10
	}
	for i := range 3 + random.IntN(3) {
		a := t.wildAction(random)
		if machines {
			a = t.machineAction(random)
			a.conditions[random.IntN(3)].yes |= t.someFacts(random, 0.4)
			a.early.yes |= t.someFacts(random, 0.3) & products
		} else {
			a.conditions[2].yes |= t.someFacts(random, 0.2)
		}
		a.ticks = 1 + random.IntN(3)
		if mixed && i > 0 && random.IntN(2) == 0 {
			a.makePlain()
		}
		t.actions = append(t.actions, a)
	}
	t.init = t.someFacts(random, 1.5)
	if machines {
		t.init = t.init&products | 1 | 1<<3
	}
	for range 3 {
		a := t.actions[random.IntN(len(t.actions))]
		t.goal.yes |= (a.early.yes | a.late.yes) & t.someFacts(random, 0.6*float64(t.facts))
	}
	t.goal.no = t.someFacts(random, 0.5) &^ t.goal.yes
	return t
}

// addTimedLiterals mostly opens or closes a window for some condition.
func (t *toy) addTimedLiterals(random *rand.Rand) {
	for _, ticks := range slices.Sorted(slices.Values(random.Perm(6)[:1+random.IntN(mostTimed)])) {
		c := t.actions[random.IntN(len(t.actions))].conditions
		changed := (c[0].yes|c[1].yes|c[2].yes)&t.someFacts(random, 0.6*float64(t.facts)) | 1<<random.IntN(t.facts)
		added := changed & t.someFacts(random, 0.6*float64(t.facts))
		t.timed = append(t.timed, toyAction{ticks: ticks, late: literals{added, changed &^ added}})
	}
}

const longestToy = 1000

// compareUnderPDDL21 solves a toy, which must give a plan as short as brute force's, and no bound above that.
func compareUnderPDDL21(t *testing.T, toy *toy) (p *planning.Problem, r *planning.Result, least float64, found bool) {
	t.Helper()
	domain, problem := toy.pddl()
	p = read(t, domain, problem)
	r = solve(t, p)
	least, found = toy.shortestUpTo(longestToy)
	if found && (r.Plan == nil || r.Makespan > least || r.Bound > least) {
		t.Fatalf("there is a plan of makespan %v, but got %+v\n%s\n%s", least, r, domain, problem)
	}
	checkEachForm(t, p, r)
	return p, r, least, found
}

func TestTimedLiteralsAgreeWithBruteForce(t *testing.T) {
	count := *toyCount / 4
	var mattered, proved uint64
	for seed := *firstToy; seed < *firstToy+count; seed++ {
		random := rand.New(rand.NewPCG(seed, 2))
		toy := temporalToy(random)
		plain, _ := toy.shortestUpTo(longestToy)
		toy.addTimedLiterals(random)
		_, r, _, _ := compareUnderPDDL21(t, toy)
		if r.Plan != nil && r.Makespan != plain {
			mattered++
		}
		if r.Status == planning.Optimum || r.Status == planning.Unsatisfiable {
			proved++
		}
	}
	t.Logf("timed literals change %d makespans; %d problems get a verdict", mattered, proved)
	if mattered < count/10 || proved < count/2 {
		t.Error("too few timed literals matter, or too few problems get a verdict")
	}
}

func TestNoVerdictIsContradictedUnderPDDL21(t *testing.T) {
	met := map[string]uint64{}
	for seed := *firstToy; seed < *firstToy+*toyCount; seed++ {
		p, r, least, found := compareUnderPDDL21(t, temporalToy(rand.New(rand.NewPCG(seed, 1))))
		conservative := solve(t, p, planning.WithTimeModel(planning.CPT))
		if conservative.Plan != nil && (r.Plan == nil || r.Makespan > conservative.Makespan) {
			t.Fatalf("seed %d: got %+v, which is worse than %+v", seed, r, conservative)
		}
		met[string(r.Status)]++
		if found && (conservative.Plan == nil || least < conservative.Makespan) {
			met["overlap pays"]++
		}
		if found && r.Status == planning.Optimum && least == r.Makespan {
			met["optimum matched"]++
		}
	}
	t.Log(met)
	if n := *toyCount; met["overlap pays"] < n/20 || met["optimum matched"] < n/4 || met["unsatisfiable"] < n/10 {
		t.Error("too few problems need overlap, or get a verdict")
	}
}

// checkEachForm checks the plan as it is returned, and as it is printed.
func checkEachForm(t *testing.T, p *planning.Problem, r *planning.Result) {
	t.Helper()
	if r.Plan == nil {
		return
	}
	gaps := 2 * planning.DefaultEpsilon * float64(len(r.Plan))
	if makespan, err := p.Check(r.Plan); err != nil || makespan < r.Makespan || makespan > r.Makespan+gaps {
		t.Fatalf("the check of %+v gives %v, %v", r, makespan, err)
	}
	for _, epsilon := range []float64{0, planning.DefaultEpsilon, 0.7} {
		if err := r.WritePlan(&strings.Builder{}, epsilon); err != nil {
			t.Fatalf("%+v with epsilon %v: %v", r, epsilon, err)
		}
	}
}
