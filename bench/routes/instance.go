package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// instance has its depot at place 0. Distances and times are in units of 1/scale.
type instance struct {
	places             []place
	pairs              [][2]int // a pickup and its delivery
	vehicles, capacity int      // 0 if not limited
	timed              bool
	scale              float64
	rounding           float64 // added to a distance before its fraction is dropped
}

type place struct {
	x, y                           float64
	demand, opens, closes, service int
}

func (in *instance) distance(a, b int) int {
	dx, dy := in.places[a].x-in.places[b].x, in.places[a].y-in.places[b].y
	return int(math.Sqrt(dx*dx+dy*dy)*in.scale + in.rounding)
}

// ampleFleet returns a tenth more vehicles than the demand fills.
func (in *instance) ampleFleet() int {
	demand := 0
	for _, p := range in.places {
		demand += p.demand
	}
	return demand*11/10/max(in.capacity, 1) + 4
}

func shapes() []string { return []string{"tour", "loads", "windows", "pairs"} }

// draw returns the same instance for the same arguments. Each shape has the rules of the one before.
func draw(places int, shape string) (*instance, error) {
	const side, day, window, service = 10_000, 100_000, 20_000, 1_000
	level := slices.Index(shapes(), shape)
	if level < 0 {
		return nil, fmt.Errorf("the shape %q is not one of %s", shape, strings.Join(shapes(), ", "))
	}
	random := rand.New(rand.NewPCG(uint64(places), 1))
	in := &instance{vehicles: 1, timed: level >= 2, scale: 1, rounding: 0.5, places: []place{{x: side / 2, y: side / 2, closes: day}}}
	for len(in.places) < places {
		p := place{x: side * random.Float64(), y: side * random.Float64(), demand: 1 + random.IntN(19)}
		if opens := random.IntN(day - 2*window); in.timed {
			p.opens, p.closes, p.service = opens, opens+window, service
		}
		in.places = append(in.places, p)
	}
	if level >= 1 {
		in.capacity = 200
		in.vehicles = in.ampleFleet()
	}
	for p := 1; level >= 3 && p+1 < places; p += 2 {
		pickup, delivery := &in.places[p], &in.places[p+1]
		delivery.demand, delivery.opens, delivery.closes = -pickup.demand, pickup.opens, pickup.closes+window/2
		in.pairs = append(in.pairs, [2]int{p, p + 1})
	}
	return in, nil
}
