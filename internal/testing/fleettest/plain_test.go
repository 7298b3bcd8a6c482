package fleettest

import (
	"reflect"
	"testing"

	"github.com/regatta-solver/regatta/model"
)

func TestThePlainMeaningOfABreak(t *testing.T) {
	open := []model.Window{{Hi: day}}
	p := &Problem{
		Fleet: model.Fleet{Places: 2, Vehicles: 1, Depots: 1, Starts: []int{0}, Ends: []int{0}, Types: []int{0}},
		Drive: [][][]int{{{0, 2}, {3, 0}}}, Demand: []int{0, 1}, Service: []int{0, 2}, Windows: [][]model.Window{open, {{Lo: 2, Hi: 2}}},
		Ready: []int{0, 0}, Due: []int{0, 0}, Only: []int{-1, -1}, Capacity: []int{1}, Fee: []int{100}, Regular: []int{0}, Shifts: open, Hours: 10,
	}
	// The van serves from 2 to 4, and is back at 7 unless the break delays it.
	for pause, want := range map[model.Break][]Plan{
		{Earliest: 3, Latest: 3, Length: 1}: nil,
		{Earliest: 3, Latest: 6, Length: 1}: {{[][]int{{1}}, 100 + 5 + 80}},
		{Earliest: 3, Latest: 7, Length: 1}: {{[][]int{{1}}, 100 + 5 + 70}},
	} {
		p.Breaks = [][]model.Break{{pause}}
		if got := p.Plans(); !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: got %v, want %v", pause, got, want)
		}
	}
}
