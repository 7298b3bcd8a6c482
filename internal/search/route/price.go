package route

import (
	"math"
	"slices"
)

// prices turns a plan into one number, its energy, in the units of the arcs.
type prices struct {
	worth float64   // of a unit of the model's cost; 1 unless the arcs are a surrogate
	rules []float64 // of a unit of each excess
	// violationPrice is that of a unit of violation.
	violationPrice float64
}

// forbidding is a price that no saving is worth.
const forbidding = 1 << 80

func (c *prices) energy(p *plan) float64 {
	energy := float64(p.arcs) + c.worth*float64(p.others+p.chainCost) + c.worth*float64(p.judgedCost) + c.violationPrice*p.violation
	for rule, excess := range p.excess {
		energy += c.rules[rule] * float64(excess)
	}
	return energy
}

// relief returns the part of the energy that insertions may take away.
func (c *prices) relief(p *plan) float64 {
	relief := c.rules[barredRule] * float64(p.excess[barredRule])
	for _, g := range p.profiles {
		if !g.rises {
			relief += c.rules[g.rule] * float64(p.excess[g.rule])
		}
	}
	return relief
}

// pricing keeps each price about where its rule is broken for a given share of the time.
type pricing struct {
	prices
	floors []float64 // by rule
}

// newPricing starts where a typical step beyond a bound costs as much as some typical arcs.
func newPricing(p *plan, scale float64) *pricing {
	t := &pricing{prices: prices{worth: 1, rules: make([]float64, len(p.excess)), violationPrice: scale}, floors: make([]float64, len(p.excess))}
	usual := func(step func(v node) int64) float64 {
		var sizes []float64
		for v := range p.visits {
			if size := math.Abs(float64(step(v))); size < dearest {
				sizes = append(sizes, size)
			}
		}
		return typical(sizes, 1)
	}
	t.floors[barredRule], t.floors[chainRule] = float64(p.barred), scale
	for k, c := range p.capacities {
		t.floors[capacityRules+k] = scale / usual(func(v node) int64 { return c.demands[v] })
	}
	for _, g := range p.profiles {
		t.floors[g.rule] = scale / usual(func(v node) int64 { return g.steps[0].at(v, (v+1)%p.visits) })
		t.floors[chainRule] = min(t.floors[chainRule], t.floors[g.rule])
	}
	t.reset()
	return t
}

// hardened returns a pricing at which it never pays to break a rule that the plan keeps up to date.
func (t *pricing) hardened() *pricing {
	hard := &pricing{prices: t.prices, floors: slices.Clone(t.floors)}
	hard.rules = slices.Clone(t.rules)
	for rule := capacityRules; rule < len(t.floors); rule++ {
		hard.floors[rule] *= hardening
	}
	hard.reset()
	return hard
}

func (t *pricing) reset() {
	for rule := chainRule; rule < len(t.rules); rule++ {
		t.rules[rule] = firstPrice * t.floors[rule]
	}
	t.rules[barredRule] = t.floors[barredRule]
}

// strict returns prices at which no insertion breaks a rule that the plan keeps up to date.
func (t *pricing) strict() *prices {
	c := &prices{worth: t.worth, rules: slices.Clone(t.rules), violationPrice: t.violationPrice}
	for rule := capacityRules; rule < len(c.rules); rule++ {
		c.rules[rule] = forbidding
	}
	return c
}

// adapt raises the prices of the rules that the plan breaks, and lowers the others.
func (t *pricing) adapt(p *plan, brokenShare, scale float64) {
	step := func(price, floor float64, broken bool) float64 {
		if broken {
			return min(price*(1+priceStep*(1-brokenShare)), floor*priceRange)
		}
		return max(price*(1-priceStep*brokenShare), floor)
	}
	for rule := chainRule; rule < len(t.rules); rule++ {
		t.rules[rule] = step(t.rules[rule], t.floors[rule], p.excess[rule] > 0)
	}
	t.violationPrice = step(t.violationPrice, scale/judgedFloor, p.violation > 0)
}
