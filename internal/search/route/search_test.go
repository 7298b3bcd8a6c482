package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/internal/testing/fleettest"
	"github.com/regatta-solver/regatta/model"
)

// searchOf returns a search of a model, and where it keeps the least cost that it has submitted.
func searchOf(t *testing.T, m *model.Model, seed uint64) (*search, *int) {
	t.Helper()
	p, err := (*ir.Handle)(m).Problem()
	if err != nil {
		t.Fatal(err)
	}
	best := impossible
	env := &strategy.Env{Problem: p, Rand: rand.New(rand.NewPCG(seed, 1)), Stop: new(atomic.Bool)}
	env.Submit = func(values []int64) {
		if err := p.Check(values); err != nil {
			t.Fatalf("submitted %v: %v", values, err)
		}
		var cost int64
		if len(p.Objectives) > 0 {
			cost, _ = p.Objectives[0].Expr.Eval(values)
		}
		best = min(best, int(cost))
	}
	return start(env, compile.Lift(p, env.Stop)), &best
}

// searchFor goes on until the search, which may be nil, has submitted a cost or rests.
func searchFor(s *search, got *int, want int) {
	for spent := int64(1); s != nil && *got > want && spent > 0; {
		spent = s.Search(10_000)
	}
}

func TestEachRuleReachesTheOptimumOfBruteForce(t *testing.T) {
	for _, rules := range ruleSets() {
		solvable := 0
		for seed := range uint64(3) {
			f := drawFleet(seed, 5, 2, rules)
			want := f.optimum()
			if want >= impossible {
				continue
			}
			solvable++
			s, got := searchOf(t, f.model(), seed)
			searchFor(s, got, want)
			if *got != want {
				t.Errorf("%v, seed %d: got %d, want %d", f, seed, *got, want)
			}
		}
		if solvable == 0 {
			t.Errorf("%v: no problem has a solution", rules)
		}
	}
}

func TestRandomFleetsReachTheOptimumOfBruteForce(t *testing.T) {
	for seed := range uint64(150) {
		p, want := fleettest.Random(seed), impossible
		for _, plan := range p.Plans() {
			want = min(want, plan.Cost)
		}
		b := p.Build()
		b.Minimize(b.Cost)
		s, got := searchOf(t, b.Model, seed)
		searchFor(s, got, want)
		if s != nil && *got != want {
			t.Errorf("seed %d: got %d, want %d for %+v", seed, *got, want, p)
		}
	}
}

func TestAFleetWithNoRoomToSpareIsFilled(t *testing.T) {
	const vehicles, each, capacity = 20, 5, 100
	random, demand := rand.New(rand.NewPCG(1, 5)), []int{0}
	for range vehicles {
		left := capacity
		for range each - 1 {
			demand = append(demand, 10+random.IntN(13))
			left -= demand[len(demand)-1]
		}
		demand = append(demand, left)
	}
	arcs, m := plane(random, int64(len(demand)), 0), model.New()
	routes := m.Routes("r", model.Fleet{Places: len(demand), Vehicles: vehicles})
	routes.Accumulate("load", model.Quantity{Step: func(_, to int) int { return demand[to] }, Window: func(int) (int, int) { return 0, capacity }})
	m.Minimize(routes.Total(func(a, b int) int { return int(arcs.at(node(a), node(b))) }))
	s, got := searchOf(t, m, 1)
	for *got == impossible && s.spent() < 1e8 {
		s.Search(100_000)
	}
	if *got == impossible {
		t.Error("no solution")
	}
}

// rebuilt returns a search whose plan has the same routes, put there at once.
func rebuilt(t *testing.T, m *model.Model, seed uint64, of *search) *search {
	s, _ := searchOf(t, m, seed)
	s.become(of.links(nil))
	return s
}

func TestAPlanKeepsWhatARecomputationFinds(t *testing.T) {
	for i, rules := range ruleSets() {
		seed := uint64(i)
		f := drawFleet(seed, 24, 5, rules)
		m := f.model()
		s, _ := searchOf(t, m, seed)
		for range 4 {
			s.Search(150_000)
			fresh := rebuilt(t, m, seed, s)
			if s.arcs != fresh.arcs || s.others != fresh.others || s.missing != fresh.missing || s.chainCost != fresh.chainCost ||
				!slices.Equal(s.excess, fresh.excess) || !slices.Equal(s.loads, fresh.loads) {
				t.Fatalf("%v: got %+v and %v, want %+v and %v", f, s.totals, s.excess, fresh.totals, fresh.excess)
			}
			for k, g := range s.profiles {
				for n := range s.nodes() {
					if got, want := g.marks[n], fresh.profiles[k].marks[n]; s.stops[n].route != none && got != want {
						t.Fatalf("%v: node %d has %+v, want %+v", f, n, got, want)
					}
				}
			}
			if s.judged && s.missing == 0 {
				fresh.rejudge()
				if s.cost() != fresh.cost() && s.isFeasible() || s.isFeasible() != fresh.isFeasible() {
					t.Fatalf("%v: the judge has %+v, want %+v", f, s.totals, fresh.totals)
				}
			}
		}
	}
}

func TestASpotCostsWhatItAdds(t *testing.T) {
	tried := 0
	for i, rules := range ruleSets() {
		f := drawFleet(uint64(i), 24, 5, rules)
		s, _ := searchOf(t, f.model(), 1)
		s.Search(50_000)
		s.pricing = s.soft
		s.pricing.reset()
		s.prices = &s.pricing.prices
		s.region.choose(s.plan, 0, s.visits)
		for v := range s.visits {
			if s.stops[v].route == none {
				continue
			}
			from := s.checkpoint()
			s.removed.clear()
			s.remove(v, 1)
			s.removePartners()
			s.propagate()
			s.wanted, s.perRoute = mostPositions, 2
			s.find(s.first(v), s.region.allRoutes(), forbidding, true)
			for _, position := range s.positions {
				before, out := s.energy(s.plan)-s.prize(s.first(v)), s.checkpoint()
				s.take(position)
				// With holes, only whether a position adds warp is exact. A span needs the triangle inequality.
				if added := s.energy(s.plan) - before; math.Abs(added-position.cost) > 1e-3 && !f.has("holes", "span", "overtime") {
					t.Errorf("%v: %+v adds %g", f, position, added)
				}
				s.undo(out, position.route)
				tried++
			}
			s.reject(from)
		}
	}
	if tried < 1000 {
		t.Errorf("only %d positions were tried", tried)
	}
}

func TestOnlyWhatThePlanCannotSeeGoesToTheJudge(t *testing.T) {
	for i, rules := range ruleSets() {
		f := drawFleet(uint64(i), 12, 4, rules)
		s, _ := searchOf(t, f.model(), 1)
		s.Search(300_000)
		if s.judged && !f.has("apart", "stops", "longest", "product") {
			t.Errorf("%v needs the judge", f)
		}
		if f.has("load") && !f.has("reload", "least", "pairs") && len(s.capacities) != 1 {
			t.Errorf("%v has %d capacities", f, len(s.capacities))
		}
	}
}

func TestAMergeTakesTheBetterOfEachPart(t *testing.T) {
	s, _ := searchOf(t, drawFleet(1, 120, 20, []string{"load"}).model(), 1)
	for s.episode.advance() {
	}
	origin, before := s.links(nil), s.cost()
	// improve makes moves on every other route of the first plan, and returns what they gain.
	improve := func(parity int64) int64 {
		s.become(origin)
		s.accept()
		s.region.choose(s.plan, 0, shortRoute*s.visits)
		s.region.spares = nil
		for r := parity; r < s.routes; r += 2 {
			s.region.active.remove(r)
		}
		for range 300 {
			s.step()
		}
		return before - s.cost()
	}
	gain := improve(0)
	other := s.links(nil)
	own := improve(1)
	s.merge(other)
	if min(gain, own) <= 0 || s.cost() > before-gain-own || !s.isFeasible() {
		t.Errorf("gains of %d and %d lead from %d to %d", gain, own, before, s.cost())
	}
}

// A sample of the arcs may miss the one street that is dear in one direction.
func TestATourEndsThoughFewArcsAreAsymmetric(t *testing.T) {
	const places = 400
	for seed := range uint64(4) {
		m := model.New()
		routes := m.Routes("van", model.Fleet{Places: places, Vehicles: 1})
		dear := 1 + 90*int(seed)
		m.Minimize(routes.Total(func(from, to int) int {
			if from == dear && to == dear+1 {
				return 10_000
			}
			apart := max(from-to, to-from)
			return 10 * min(apart, places-apart) // round a ring
		}))
		s, got := searchOf(t, m, seed)
		for range 20 {
			s.Search(100_000)
		}
		if *got > 11*places {
			t.Errorf("seed %d: got %d, want about %d", seed, *got, 10*places)
		}
	}
}
