package project

// eachSetup visits the set-up tasks that a mode has.
func (g *generator) eachSetup(m *mode, visit func(setup int32)) {
	for k := 0; g.setupTasks && k < len(m.Uses); k++ {
		if n := g.Renewables[m.Uses[k].Resource].Neighbours; n != nil && len(n.Activities) > 0 {
			visit(int32(n.Activities[m.Uses[k].Slot]))
		}
	}
}

// placeSetups places the set-up tasks of a mode, and returns its first start from t on after them.
func (g *generator) placeSetups(m *mode, t int64) int64 {
	for _, use := range m.Uses {
		n := g.Renewables[use.Resource].Neighbours
		if n == nil || len(n.Activities) == 0 {
			continue
		}
		previous, free := machineIn(g.lines[g.lineOf[use.Resource]]).last()
		setup := int32(n.Activities[use.Slot])
		g.setMode(g.s, setup, n.SetupMode(previous, use.Slot))
		start := g.earliest(setup, free)
		g.s.starts[setup], t = start, max(t, start+n.Time(previous, use.Slot))
		g.book(g.lines, g.modeOf(g.s, setup), start)
	}
	return g.fit(m, t)
}

// noteOrder records that of a renewable with neighbours, and starts the set-ups of absent tasks with those.
func (g *generator) noteOrder(resource int) {
	n, s := g.Renewables[resource].Neighbours, g.s
	if n == nil {
		return
	}
	s.slots[resource] = s.slots[resource][:0]
	present := make([]bool, len(n.Activities))
	if line := g.lineOf[resource]; line != none {
		for _, r := range machineIn(g.lines[line]).runs {
			s.slots[resource] = append(s.slots[resource], r.slot)
			if len(present) > 0 {
				present[r.slot] = true
			}
		}
	}
	for slot, setup := range n.Activities {
		if !present[slot] {
			g.setMode(s, int32(setup), n.SetupMode(slot, slot))
			s.starts[setup] = s.starts[n.Owners[slot]]
		}
	}
}
