package race

import (
	"github.com/regatta-solver/regatta/internal/planner/astar"
	"github.com/regatta-solver/regatta/internal/race/machine"
)

const (
	maxSearchMemory = 2 << 30
	// maxStateMemory keeps the number of states within an int32.
	maxStateMemory = 64 << 30
)

// shareMemory gives the searches equal parts of half the free memory, up to
// maxSearchMemory. A* must keep every state, so it also gets what is left of two thirds.
// The rest is room for garbage.
func shareMemory(racers []*racer, limit int64) {
	each, spare := int64(maxSearchMemory), int64(0)
	limit = machine.Limit(limit)
	if limit > 0 && len(racers) > 0 {
		free := max(limit-machine.InUse(), limit/4)
		each = min(each, free/2/int64(len(racers)))
		spare = free/3*2 - each*int64(len(racers))
	}
	var keepers []*racer
	shares := int64(0)
	for _, r := range racers {
		r.env.Memory = each
		if r.Kind.Name == astar.Kind().Name {
			keepers, shares = append(keepers, r), shares+r.share
		}
	}
	for _, r := range keepers {
		r.env.Memory = min(each+spare/shares*r.share, maxStateMemory)
	}
}
