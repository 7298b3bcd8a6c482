package cluster

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/cluster/codec"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/race"
)

const (
	// fanout is how many children a part that runs long is split into.
	fanout = 8
	// countSteps is how many steps a part is counted in. A split loses only the step under way.
	countSteps = 4
	// checkpointTime is when a count hands in the steps that it has finished.
	checkpointTime = time.Minute
	// listedBytes is about the most solutions that a core holds.
	listedBytes = 1 << 20
)

// explore searches a part until it is done, or is better split.
func (l *lane) explore(ctx context.Context, p part) (o outcome, err error) {
	if p.Name == rootPart {
		if o.Children, err = l.task.split(ctx, nil, l.question.Pace.Parts); err != nil || len(o.Children) > 1 {
			return o, err
		}
	}
	wanted, stop := l.untilWanted(ctx)
	defer stop()
	if l.task.Count {
		return l.count(ctx, wanted, p)
	}
	config := l.partConfig(p.Cube)
	config.Bridge = l.hub.bridgeSolutions
	o.Children, err = l.searchOrSplit(ctx, wanted, p.Cube, func() race.Config { return config })
	return o, err
}

// untilWanted returns a context that ends once a part has run long while
// another core has nothing to do.
func (l *lane) untilWanted(ctx context.Context) (context.Context, func()) {
	return alongside(ctx, func(wanted context.Context) {
		// Cores look at different times, so that one split may feed all that wait.
		for wait := l.question.Pace.Patience; pause(wanted, wait+rand.N(wait)) && !l.starving(wanted); {
			wait = min(wait+wait/4, 10*l.question.Pace.Patience)
		}
	})
}

func (l *lane) partConfig(within cube) race.Config {
	t := l.task
	eliminated := func(a race.Assumption) bool { return t.programs[compile.ForMAC].Eliminated(a.Var) }
	presolved := t.agreed && len(t.Assume) == 0 && !slices.ContainsFunc(within, eliminated)
	return race.Config{Mix: l.question.Mix, Workers: 1, Assume: slices.Concat(t.Assume, within), Cube: presolved}
}

// searchOrSplit returns no cubes if it searched this one whole. If it was
// interrupted, it returns the cubes that replace it.
func (l *lane) searchOrSplit(ctx, interrupt context.Context, within cube, fresh func() race.Config) ([]cube, error) {
	for {
		result, err := l.search(interrupt, l.index, fresh())
		switch {
		case err != nil || result.Complete:
			return nil, err
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case interrupt.Err() == nil:
			return nil, gaveUp(result)
		}
		if pieces, err := l.task.split(ctx, within, fanout); err != nil || len(pieces) > 1 {
			return pieces, err
		}
		interrupt = ctx // it cannot be split
	}
}

// count goes through a part step by step, and leaves the steps that it does not finish as children.
func (l *lane) count(ctx, wanted context.Context, p part) (o outcome, err error) {
	steps, err := l.task.split(ctx, p.Cube, countSteps)
	var listed []byte
	for start := time.Now(); err == nil && len(steps) > 0; {
		step, found := steps[0], findings{}
		var pieces []cube
		if pieces, err = l.countStep(ctx, wanted, slices.Concat(p.Cube, step), &found); pieces == nil {
			o.Count, listed = o.Count+found.count, append(listed, found.listed...)
		}
		for i := range pieces {
			pieces[i] = slices.Concat(step, pieces[i])
		}
		steps = slices.Concat(pieces, steps[1:])
		if wanted.Err() != nil || len(listed) > listedBytes/fanout || time.Since(start) > checkpointTime {
			break
		}
	}
	o.Children = steps
	if err == nil {
		err = l.save(ctx, nil) // one solution first, in case the server has no room for all
	}
	if err == nil {
		o.Solutions, err = l.pack(ctx, "values-", listed)
	}
	return o, err
}

type findings struct {
	count  int64
	listed []byte
}

// countStep is searchOrSplit for a count. It also splits a step with too much to list.
func (l *lane) countStep(ctx, wanted context.Context, within cube, found *findings) ([]cube, error) {
	interrupt, overflow := context.WithCancel(wanted)
	defer overflow()
	config := l.partConfig(within)
	config.All, config.Over = true, append([]int{}, l.task.Over...)
	config.OnSolution = func(s race.Solution) bool {
		if found.count++; found.count == 1 {
			l.offer(&s)
		}
		if l.task.List {
			if found.listed = codec.AppendValues(found.listed, s.Values); len(found.listed) > listedBytes {
				overflow()
			}
		}
		return true
	}
	return l.searchOrSplit(ctx, interrupt, within, func() race.Config {
		*found = findings{}
		return config
	})
}
