package project

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/search/local"
)

// genetic is the genetic algorithm.
type genetic struct {
	*search
	population []*schedule
	size       int
	stale      int // children since the population's best improved
	leader     local.Score

	child *schedule
	list  []int32
}

func newGenetic(s *search) *genetic {
	size := max(leastSize, min(firstSize, firstTasks/len(s.listed)))
	if len(s.Budgets) > 0 {
		size *= budgetedSize
	}
	return &genetic{search: s, size: size, child: s.newSchedule(), list: slices.Clone(s.listed)}
}

func (b *genetic) forget() { b.population = b.population[:0] }

// adopt lets a schedule from elsewhere into a population that has had time to find its own way.
func (b *genetic) adopt(found *schedule) {
	if len(b.population) == b.size {
		b.child.become(found)
		copy(b.keys, found.starts)
		clear(b.free)
		b.develop(local.Worst())
		b.draw().become(b.child)
	}
}

func (b *genetic) run(work int64) {
	for a := range b.waits {
		b.waits[a] = never
	}
	for end := b.spent() + work; b.spent() <= end; {
		if len(b.population) < b.size {
			b.addFounder()
		} else {
			b.breed()
		}
		b.stale++
		if len(b.population) == 1 || b.child.Beats(b.leader) {
			b.leader, b.stale = b.child.Score, 0
		}
		if b.stale > patience*b.size {
			b.forget()
			b.size, b.barren = min(2*b.size, mostSize), b.barren+1
			return
		}
	}
}

// develop makes the child a schedule, in the order of the keys.
func (b *genetic) develop(rival local.Score) {
	b.sort(b.list)
	b.forward(b.child, b.list)
	b.justify(b.child, b.list)
	b.work += int64(3 * len(b.list))
	b.evaluate(b.child, rival)
}

// addFounder adds a member, whose order is that of the latest starts, blurred.
func (b *genetic) addFounder() {
	b.child.become(b.best)
	if len(b.population) > 0 && b.random.Float64() < pickedPart {
		b.pickModes(b.child, b.random.Float64()*foundNoise)
	} else if len(b.population) > 0 {
		b.mutateModes(len(b.flexible) / foundMutations)
	}
	b.findLatestStarts(b.child)
	least, most := b.extent(b.keys)
	blur := int64(b.random.Float64() * foundBlur * float64(most-least+1) * float64(min(len(b.population), 1)))
	for _, a := range b.list {
		b.keys[a] += b.random.Int64N(blur + 1)
	}
	b.setFree()
	b.develop(local.Worst())
	member := b.newSchedule()
	member.become(b.child)
	b.population = append(b.population, member)
}

// setFree lets the passes choose the modes of some activities. Under budgets it does not, since
// the first activities would spend them.
func (b *genetic) setFree() {
	clear(b.free)
	if len(b.Budgets) > 0 {
		return
	}
	for range int(b.random.Float64() * freePart * float64(len(b.flexible))) {
		b.free[b.flexible[b.random.IntN(len(b.flexible))]] = true
	}
	b.energy = mostEnergy * b.random.Float64()
}

func (b *genetic) mutateModes(count int) {
	changed := int32(none)
	for k := 0; k < count && len(b.flexible) > 0; k++ {
		// Of a few changes, the one that promises most.
		best, least := 0, math.Inf(1)
		for range 1 + b.random.IntN(modeDraws) {
			a := b.flexible[b.random.IntN(len(b.flexible))]
			k := b.otherMode(b.child, a)
			harm := b.harm(b.child, a, k) + priceHarm*b.meanLength*(b.activities[a].modes[k].price-b.modeOf(b.child, a).price)
			if harm < least {
				changed, best, least = a, k, harm
			}
		}
		b.changeMode(b.child, changed, best, func(int32) {})
	}
	b.balance(b.child, changed, 1+b.random.IntN(2*balanceChoices), func(int32) {})
}

// extent returns the least and the greatest of the tasks' times.
func (b *genetic) extent(times []int64) (least, most int64) {
	least, most = -never, never
	for _, a := range b.tasks {
		least, most = min(least, times[a]), max(most, times[a])
	}
	return least, most
}

// breed makes a child that keeps a crowded window of its father's, and has the tasks before and
// after that in its mother's order and modes.
func (b *genetic) breed() {
	father, mother := b.draw(), b.draw()
	if rival := b.draw(); rival.Beats(father.Score) {
		father = rival
	}
	origin, last := b.extent(father.starts)
	span := last - origin + 1
	from, to := b.crowdedWindow(father, origin, span)
	first, final := b.extent(mother.starts)
	b.child.become(father)
	for _, a := range b.list {
		key := father.starts[a]
		if key < from || key >= to {
			shift := to - first
			if key < from {
				shift = from - final - 1
			}
			key = mother.starts[a] + shift
			if mother.slacks != nil {
				b.child.slacks[a] = mother.slacks[a]
			}
			if mother.modes[a] != b.child.modes[a] {
				b.changeMode(b.child, a, int(mother.modes[a]), func(int32) {})
			}
		}
		b.keys[a] = key
	}
	for range mutations {
		reach := span/mutationReach + 1
		b.keys[b.tasks[b.random.IntN(len(b.tasks))]] += b.random.Int64N(2*reach+1) - reach
	}
	b.mutateModes(b.random.IntN(modeMutations + 1))
	b.setFree()
	rival := father.Score
	if rival.Beats(mother.Score) {
		rival = mother.Score
	}
	b.develop(rival)
	b.admit(father, mother, span)
	b.work += int64(len(b.tasks) * (windowTries + 2) / 2)
}

func (b *genetic) draw() *schedule { return b.population[b.random.IntN(len(b.population))] }

// admit has the child compete with its nearer parent, which keeps the population varied.
// One that loses, and is unlike both, may still take the place of a poor member.
func (b *genetic) admit(father, mother *schedule, span int64) {
	rival, distance := father, b.distance(father)
	if other := b.distance(mother); other < distance {
		rival, distance = mother, other
	}
	if rival.Beats(b.child.Score) && distance > float64(span)/unlikePart {
		rival = b.draw()
		for range poorTries {
			if other := b.draw(); rival.Beats(other.Score) {
				rival = other
			}
		}
	}
	if !rival.Beats(b.child.Score) {
		rival.become(b.child)
	}
}

// crowdedWindow returns a quarter to three quarters of the schedule, in which the resources are well used.
func (b *genetic) crowdedWindow(s *schedule, origin, span int64) (from, to int64) {
	width := span/4 + b.random.Int64N(span/2+1)
	var starts [windowTries]int64
	var used [windowTries]float64
	for k := range starts {
		starts[k] = origin + b.random.Int64N(span-width+1)
	}
	for _, a := range b.tasks {
		m := b.modeOf(s, a)
		for k, start := range starts {
			used[k] += m.load * float64(max(min(s.starts[a]+m.length, start+width)-max(s.starts[a], start), 0))
		}
	}
	from = starts[slices.Index(used[:], slices.Max(used[:]))]
	return from, from + width
}

// distance returns the mean by which the child's starts differ from those of another schedule.
func (b *genetic) distance(s *schedule) float64 {
	var sum float64
	for _, a := range b.tasks {
		difference := b.child.starts[a] - s.starts[a]
		sum += float64(max(difference, -difference))
	}
	return sum / float64(len(b.tasks))
}
