package shop

// firstFront fills in the front before any job.
func (f *flowShop) firstFront(front []int64) {
	for k := range front {
		front[k] = never
	}
	for k, o := range f.routes[0] {
		if n := f.machines[f.useOf(o).Resource].Neighbours; n != nil {
			front[k] = n.From
		}
	}
}

// extend fills in the front after job b, given that after job a. It leaves calendars and waits aside.
func (f *flowShop) extend(to, from []int64, a, b int32) {
	job, setups := &f.flows[b], f.setupsOf(a, b)
	t, makespan := job.release, from[len(setups)]
	to[len(setups)] = 0
	lengths, gaps, from := job.lengths[:len(setups)], job.gaps[:len(setups)], from[:len(setups)]
	for k, setup := range setups {
		t = max(t+gaps[k], from[k]+setup) + lengths[k]
		to[k] = t
	}
	to[len(setups)] = max(makespan, t+job.tail)
}

// extendBack is extend's mirror: it gives the longest paths from the starts of job a, which b follows.
func (f *flowShop) extendBack(to, from []int64, a, b int32) {
	job, setups := &f.flows[a], f.setupsOf(a, b)
	t := job.tail
	for k := len(setups) - 1; k >= 0; k-- {
		t = max(t, from[k]+setups[k]) + job.lengths[k]
		to[k] = t
		t += job.gaps[k]
	}
	to[f.stages] = max(from[f.stages], t+job.release)
}

// extendExactly is extend with calendars, releases and waits. It returns what job b adds to the cost,
// apart from the makespan, with a heavy charge for a missed deadline.
func (f *flowShop) extendExactly(to, from []int64, a, b int32) (cost float64) {
	f.extend(to, from, a, b)
	job, last := &f.flows[b], f.stages-1
	if to[last] > job.unhindered || to[last]-to[0]+job.lengths[0] > job.span {
		f.delay(to, job)
		to[f.stages] = max(from[f.stages], to[last]+job.tail)
	}
	cost = float64(f.change(a, b)) + deadlinePrice*float64(max(0, to[last]-job.deadline))
	for _, c := range job.charges {
		cost += float64(f.charge(c.other, 0, f.startOf(b, c, to[last])))
	}
	return cost
}

// startOf returns the start of one of a job's charges, given the job's end.
func (f *flowShop) startOf(job int32, c link, end int64) int64 {
	if last := f.stages - 1; c.other == f.routes[job][last] {
		return f.flows[job].modes[last].startFor(end)
	}
	return end + c.gap
}

// delay moves a job's ends as far as its waits and its calendars call for.
func (f *flowShop) delay(ends []int64, job *flowJob) {
	for k := f.stages - 1; k > 0; k-- {
		ends[k-1] = max(ends[k-1], ends[k]-job.lengths[k]-job.waits[k]+job.lengths[k-1])
	}
	if ends[f.stages-1] <= job.unhindered {
		return
	}
	t := job.release
	for k, m := range job.modes {
		t = f.fit(m, max(t+job.gaps[k], ends[k]-m.length), forward)
		t += m.length + m.Pause(t)
		ends[k] = t
	}
}
