package race

import (
	"slices"
	"testing"
)

func TestAddSharesSumsByNameInANewList(t *testing.T) {
	total := []Share{{"a", 1, 2, 3, 4, 5}}
	got := AddShares(total, []Share{{Name: "b", Bounds: 1}, {"a", 10, 20, 30, 40, 50}})
	want := []Share{{"a", 11, 22, 33, 44, 55}, {Name: "b", Bounds: 1}}
	if !slices.Equal(got, want) || total[0].Time != 1 {
		t.Errorf("got %v and left %v; want %v, and the first list as it was", got, total, want)
	}
}

func TestConclude(t *testing.T) {
	best := &Solution{Objective: 7, Finder: "sls"}
	for _, c := range []struct {
		best                 *Solution
		complete, optimising bool
		status               Status
		bound                int64
		winner               string
	}{
		{nil, false, true, Unknown, 3, ""},
		{nil, true, true, Unsatisfiable, 3, ""},
		{best, false, true, Satisfiable, 3, "sls"},
		{best, true, false, Satisfiable, 3, "sls"},
		{best, true, true, Optimum, 7, "sls"},
	} {
		r := Result{Progress: Progress{Best: c.best, Bound: 3, HasBound: true}, Complete: c.complete}
		r.Conclude(c.optimising)
		if r.Status != c.status || r.Bound != c.bound || r.Winner != c.winner || r.HasBound == (c.status == Unsatisfiable) {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}
