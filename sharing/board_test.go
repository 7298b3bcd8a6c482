package sharing

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

func fact(writer, serial int) strategy.Fact {
	return strategy.Fact{Lits: []engine.Lit{engine.EQ(engine.Var(writer), int64(serial))}, Glue: serial}
}

func received(p strategy.Port) (serials []int) {
	p.Receive(func(f strategy.Fact) { serials = append(serials, f.Glue) })
	return serials
}

func TestSixteenWriters(t *testing.T) {
	const writers, rounds, facs = 16, ringSize + 500, 20
	ports := newBoard(writers, false)
	var workers sync.WaitGroup
	for w, p := range ports {
		workers.Go(func() {
			last := slices.Repeat([]int{-1}, writers)
			take := func(f strategy.Fact) {
				from := int(f.Lits[0].Var)
				if from == w || f.Glue <= last[from] || int64(f.Glue) != f.Lits[0].Value {
					t.Errorf("port %d received %v after number %d", w, f, last[from])
				}
				last[from] = f.Glue
			}
			for i := range rounds {
				n := int64(i*writers + w)
				p.Offer(&strategy.Solution{Cost: -n, Values: []int64{n}})
				p.Prove(n)
				if best := p.Best(); best.Cost > -n || best.Values[0] != -best.Cost || p.Bound() < n {
					t.Errorf("after writing %d, the best is %v and the bound %d", n, best, p.Bound())
				}
				if p.Share(fact(w, i)); i < facs {
					p.AddFAC([]int{-1})
				}
				if i%(1+w*w*20) == 0 { // the slowest readers are lapped
					p.Receive(take)
				}
			}
		})
	}
	workers.Wait()
	for w, p := range ports {
		workers.Go(func() {
			p.SetFAC(nil)
			for i := range facs {
				p.AddFAC([]int{i*writers + w, 0})
			}
		})
	}
	workers.Wait()
	const top = rounds*writers - 1
	if p := ports[0]; p.Best().Cost != -top || p.Bound() != top || len(p.FAC()) != facs*writers || !slices.IsSorted(p.FAC()) {
		t.Errorf("the best is %d and the bound %d, with %d FAC variables", p.Best().Cost, p.Bound(), len(p.FAC()))
	}
}

func TestFACVariablesAreReplacedAndRenewed(t *testing.T) {
	for _, held := range []bool{false, true} {
		ports := newBoard(2, held)
		want := func(vars ...int) {
			t.Helper()
			ports[1].Flush()
			ports[0].Flush()
			if got := ports[0].FAC(); !slices.Equal(got, vars) {
				t.Errorf("held %v: got %v, want %v", held, got, vars)
			}
		}
		ports[0].SetFAC([]int{3, 1})
		ports[1].SetFAC([]int{1, 2})
		want(1, 2, 3)
		ports[0].SetFAC([]int{7})
		want(1, 2, 7)
		ports[0].SetFAC([]int{8})
		ports[1].Offer(&strategy.Solution{Cost: 5})
		want()
		ports[0].AddFAC([]int{9})
		want(9)
	}
}

func TestSlowReaderGetsTheLatestFactsOnce(t *testing.T) {
	ports := newBoard(2, false)
	for i := range ringSize + 7 {
		ports[0].Share(fact(0, i))
	}
	if got := received(ports[1]); len(got) != ringSize || got[0] != 7 {
		t.Errorf("received %d facts, from number %v", len(got), got[:min(len(got), 1)])
	}
	if again, own := received(ports[1]), received(ports[0]); again != nil || own != nil {
		t.Errorf("received %d facts again, and the writer %d of its own", len(again), len(own))
	}
}

func TestOnlyImprovementsAreTaken(t *testing.T) {
	for _, held := range []bool{false, true} {
		p := newBoard(1, held)[0]
		offer := func(cost int64) bool { return p.Offer(&strategy.Solution{Cost: cost}) }
		got := []bool{offer(5), offer(5), offer(6), offer(4), p.Prove(1), p.Prove(1), p.Prove(0), p.Prove(2)}
		if want := []bool{true, false, false, true, true, false, false, true}; !slices.Equal(got, want) {
			t.Errorf("held %t: taken %v, want %v", held, got, want)
		}
	}
}

func TestHeldWritesAppearAtFlush(t *testing.T) {
	ports := newBoard(2, true)
	writer, reader := ports[0], ports[1]
	writer.Offer(&strategy.Solution{Cost: 5})
	writer.Prove(3)
	writer.AddFAC([]int{2})
	writer.Share(fact(0, 9))
	if reader.Best() != nil || reader.Bound() != math.MinInt64 || len(reader.FAC()) > 0 || received(reader) != nil {
		t.Error("a write was seen before Flush")
	}
	writer.Flush()
	writer.Flush()
	if reader.Best().Cost != 5 || reader.Bound() != 3 || !slices.Equal(reader.FAC(), []int{2}) || !slices.Equal(received(reader), []int{9}) {
		t.Error("a write was lost or repeated")
	}
}
