package relaxed

// learning is a run of clause learning between two restarts. The rules take turns by work.
type learning struct {
	*searcher
	rules   []rule
	work    []int64 // by rule
	current int
}

func (l *learning) begin() {
	for i, work := range l.work {
		if work < l.work[l.current] {
			l.current = i
		}
	}
	l.learner.Conflicts = l.activity.Restarted()
	l.env.Stats.Restarts++
}

func (l *learning) run(deadline int64) outcome {
	start := l.e.Work()
	result := l.descend(l.rules[l.current], deadline)
	l.work[l.current] += l.e.Work() - start
	return result
}

func (l *learning) share() float64 {
	if l.cuttingRoot {
		return 0
	}
	return learningShare + treeShare*(1-l.fractionalShare*l.fractionalShare)
}
