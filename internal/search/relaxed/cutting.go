package relaxed

// cutting is one round of cuts at the root.
type cutting struct {
	*searcher
	objectives []float64 // before each round
	rounds     int       // in all
	probed     bool
}

func (c *cutting) resume() { c.cuttingRoot, c.objectives = c.cuts, nil }

func (c *cutting) begin() { c.probed = false }

func (c *cutting) run(deadline int64) outcome {
	if c.solved && !c.probed {
		_, terms := c.lp.Size()
		c.probed = true
		if !c.lp.Probe(c.e.Work() + probeWork + probeWorkPerTerm*int64(terms)) {
			return refuted
		}
	}
	result := c.solveAtGround(deadline)
	if result != ended {
		return result
	}
	c.objectives = append(c.objectives, c.lp.Objective())
	c.rounds++
	if !c.solved || c.stalled() || c.lp.Separate(true) == 0 {
		c.cuttingRoot = false
		c.lp.DropSlackCuts()
	}
	return ended
}

func (c *cutting) stalled() bool {
	rounds := len(c.objectives) - 1
	if rounds < stallRounds {
		return false
	}
	first, now := c.objectives[0], c.objectives[rounds]
	scale := now - first
	if c.followed != nil {
		scale = max(scale, gapWeight*c.gap(now))
	}
	const noise = 1e-6
	return rounds >= mostRounds || now-c.objectives[rounds-stallRounds] <= stallGain*scale+noise
}

func (c *cutting) share() float64 {
	if c.cuttingRoot {
		return cuttingShare
	}
	return 0
}
