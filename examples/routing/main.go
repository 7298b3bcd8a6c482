// Routing plans a day of deliveries: 80 customers with time windows, and vans of two
// sizes whose drivers take a break. Being late has a price, and a courier takes the parcels
// that are not worth a detour.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"time"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// Times are minutes, and a van costs 1 for each minute that it drives.
const (
	customers, vans    = 80, 12
	workday, unloading = 480, 10
	grace, lateFee     = 30, 2 // how late a van may be, and what each minute of that costs
	courierFee         = 15
)

// size returns what a van carries, and what it costs to use. Every third is small.
func size(van int) (capacity, fee int) {
	if van%3 == 0 {
		return 60, 40
	}
	return 100, 60
}

type place struct {
	x, y                  float64
	demand, opens, closes int
}

// city returns the depot and then the customers, of which every eighth has a small parcel.
func city() (places []place, parcels []int) {
	random := rand.New(rand.NewPCG(1, 1))
	places = []place{{x: 30, y: 30, closes: workday}}
	for i := 1; i <= customers; i++ {
		opens := 30 * (1 + random.IntN(10))
		places = append(places, place{60 * random.Float64(), 60 * random.Float64(), 3 + random.IntN(15), opens, opens + 90})
		if i%8 == 0 {
			places[i].demand, parcels = 1, append(parcels, i)
		}
	}
	return places, parcels
}

func main() {
	limit := flag.Duration("t", 10*time.Second, "the time limit")
	flag.Parse()
	places, parcels := city()
	drive := func(a, b int) int {
		return int(math.Ceil(math.Hypot(places[a].x-places[b].x, places[a].y-places[b].y)))
	}

	m := model.New()
	routes := m.Routes("van", model.Fleet{Places: len(places), Vehicles: vans, Optional: parcels})
	routes.Accumulate("load", model.Quantity{
		Step:   func(_, to int) int { return places[to].demand },
		Window: func(int) (int, int) { return 0, 100 },
		Limit: func(van int) (int, int) {
			capacity, _ := size(van)
			return 0, capacity
		},
	})
	clock := routes.Accumulate("time", model.Quantity{
		Step:    func(from, to int) int { return unloading + drive(from, to) },
		Window:  func(p int) (int, int) { return places[p].opens, places[p].closes + grace },
		Waits:   true,
		Breaks:  func(int) []model.Break { return []model.Break{{Earliest: 180, Latest: 300, Length: 30}} },
		Service: func(int) int { return unloading },
	})
	costs := []model.Expr{routes.Total(drive)}
	for van := range vans {
		_, fee := size(van)
		costs = append(costs, model.Mul(fee, routes.Used(van)))
	}
	for p := 1; p <= customers; p++ {
		costs = append(costs, model.Mul(lateFee, clock.Late(p, places[p].closes)))
	}
	for _, p := range parcels {
		costs = append(costs, m.Soft(fmt.Sprint("customer ", p), courierFee, routes.Visited(p)))
	}
	m.Minimize(model.Sum(costs...))

	result, err := portfolio.Solve(context.Background(), m, portfolio.WithTimeLimit(*limit))
	if err != nil {
		log.Fatal(err)
	}
	best := result.Best
	if best == nil {
		log.Fatalf("no plan: %v", result.Status)
	}
	for van, stops := range routes.Stops(best.Value) {
		if len(stops) > 0 {
			fmt.Printf("van %2d, break at %d, back at %d: %v\n", van, best.Value(clock.Break(van, 0)), best.Value(clock.End(van)), stops)
		}
	}
	for _, parcel := range best.Broken() {
		fmt.Println("by courier:", parcel.Name)
	}
	fmt.Printf("the day costs %d (%v, by %s)\n", best.Objective, result.Status, best.Finder)
}
