package ir

import (
	"fmt"
	"slices"
	"testing"
)

func TestNthSkipsHoles(t *testing.T) {
	d := DomainOf(-3, -2, 0, 4, 5, 6)
	for n, want := range slices.Collect(d.Values()) {
		if got := d.Nth(int64(n)); got != want {
			t.Errorf("value %d is %d, want %d", n, got, want)
		}
	}
}

func TestEachAssignmentGoesInDictionaryOrder(t *testing.T) {
	got := ""
	EachAssignment([]Domain{Range(0, 1), DomainOf(2, 5)}, func(values []int64) { got += fmt.Sprint(values) })
	if want := "[0 2][0 5][1 2][1 5]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
