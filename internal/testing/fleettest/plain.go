package fleettest

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/model"
)

const impossible = math.MaxInt32

// Plan is the stops of each vehicle, with each reload, and the least cost at which they can be made.
type Plan struct {
	Stops [][]int
	Cost  int
}

// Plans lists those that keep every rule. Reloads at one depot count as different stops.
func (p *Problem) Plans() (plans []Plan) {
	var places []int
	for place := p.Depots; place < p.Places; place++ {
		places = append(places, place)
	}
	var deal func(stops [][]int, left []int, prizes int)
	deal = func(stops [][]int, left []int, prizes int) {
		if len(left) == 0 {
			if cost := p.cost(stops); cost < impossible {
				plans = append(plans, Plan{slices.Clone(stops), cost + prizes})
			}
			return
		}
		place := left[0]
		if place < p.Depots {
			deal(stops, left[1:], prizes)
		} else if slices.Contains(p.Optional, place) {
			deal(stops, left[1:], prizes+p.Prize[place])
		}
		for v, route := range stops {
			for at := range len(route) + 1 {
				stops[v] = slices.Insert(slices.Clone(route), at, place)
				deal(stops, left[1:], prizes)
			}
			stops[v] = route
		}
	}
	deal(make([][]int, p.Vehicles), append(places, p.Reloads...), 0)
	return plans
}

func (p *Problem) cost(stops [][]int) (total int) {
	for v, route := range stops {
		if !p.mayServe(v, route) {
			return impossible
		}
		total += p.timed(v, route)
		if len(route) > 0 {
			total += p.Fee[v]
		}
		p.eachLeg(v, route, func(from, to int, travelled bool) {
			if travelled {
				total += p.Drive[p.Types[v]][from][to]
			}
		})
	}
	return total
}

func (p *Problem) eachLeg(v int, route []int, visit func(from, to int, travelled bool)) {
	from := p.Starts[v]
	for _, to := range append(slices.Clone(route), p.Ends[v]) {
		visit(from, to, len(route) > 0 && from != to)
		from = to
	}
}

func (p *Problem) mayServe(v int, route []int) bool {
	load := 0
	for _, place := range route {
		if load += p.Demand[place]; place < p.Depots {
			load = 0
		} else if load > p.Capacity[v] || p.Only[place] >= 0 && p.Only[place] != v {
			return false
		}
	}
	return !slices.ContainsFunc(p.Shipments, func(s [2]int) bool {
		pickup, delivery := slices.Index(route, s[0]), slices.Index(route, s[1])
		return (pickup < 0) != (delivery < 0) || pickup > delivery
	})
}

// timed tries every start for each break and for the route, and returns the least cost of the times.
func (p *Problem) timed(v int, route []int) int {
	best := impossible
	var place func(starts []int, free int)
	place = func(starts []int, free int) {
		if len(starts) == len(p.Breaks[v]) {
			for departure := p.Shifts[v].Lo; departure <= p.Shifts[v].Hi; departure++ {
				best = min(best, p.timedFrom(v, route, departure, starts))
			}
			return
		}
		pause := p.Breaks[v][len(starts)]
		for start := max(free, pause.Earliest); start <= pause.Latest; start++ {
			place(append(starts, start), start+pause.Length)
		}
	}
	place(nil, 0)
	return best
}

func (p *Problem) timedFrom(v int, route []int, departure int, breaks []int) int {
	for k, start := range breaks {
		if start < departure && departure < start+p.Breaks[v][k].Length {
			return impossible
		}
	}
	costs := map[int]int{departure: 0} // by the time at the last stop
	p.eachLeg(v, route, func(from, to int, travelled bool) {
		next, step := map[int]int{}, 0
		if travelled {
			step = p.step(p.Types[v], from, to)
		}
		for before, cost := range costs {
			for after := before + step; after <= p.Shifts[v].Hi; after++ {
				isOpen := slices.ContainsFunc(p.Windows[to], func(w model.Window) bool { return w.Lo <= after && after <= w.Hi })
				if !isOpen || !p.leavesRoom(v, breaks, before, before+p.Service[from], after, step) {
					continue
				}
				total := cost
				if to >= p.Depots {
					total += p.Late*max(0, after-p.Due[to]) + p.Early*max(0, p.Ready[to]-after)
				}
				if known, seen := next[after]; !seen || total < known {
					next[after] = total
				}
			}
		}
		costs = next
	})
	best := impossible
	for back, cost := range costs {
		best = min(best, cost+p.Hours*(back-departure)+p.Overtime*max(0, back-departure-p.Regular[v]))
	}
	return best
}

// leavesRoom counts the minutes of a leg in which the driver is not on a break.
func (p *Problem) leavesRoom(v int, breaks []int, before, served, after, step int) bool {
	working := after - before
	for k, start := range breaks {
		end := start + p.Breaks[v][k].Length
		for minute := max(start, before); minute < min(end, after); minute++ {
			if working--; minute < served || end > after {
				return false
			}
		}
	}
	return working >= step
}
