package route

// touring improves the order of one long route by its arcs, and takes the result if the whole plan gains.
type touring struct {
	*search
	route, began, length int64
	gain                 int64
	heat                 float64
}

func (s *search) newTouring(r int64) episode {
	s.left = s.appendVisits(s.left[:0], s.head(r))
	s.tour.load(r, s.left)
	length := s.length(s.sizes[r]) >> min(s.schedule.touring.failures, 4)
	return &touring{search: s, route: r, began: s.spent(), length: length, heat: s.spread(s.left) * tourHeat}
}

func (t *touring) advance() bool {
	progress := float64(t.spent()-t.began) / float64(t.length)
	if len(t.tour.pending) > 0 {
		t.gain += t.tour.descend(1 << 14)
		t.tour.flips = t.tour.flips[:0]
	} else {
		t.gain += t.tour.kick(int64(t.heat * (1 - progress) * t.random.ExpFloat64()))
	}
	t.work, t.tour.work = t.work+t.tour.work+1, 0
	if progress < 1 || len(t.tour.pending) > 0 {
		return true
	}
	vetoed := false
	if t.gain >= 0 {
		t.left = t.tour.appendVisits(t.left[:0])
		t.removed.clear()
		t.rebuild(t.route, t.route)
		t.reviewAndRepair()
		t.accept()
		vetoed = t.best.beats(t.score())
	}
	t.schedule.touring.note(!vetoed, rarestTouring)
	if !vetoed && (t.routes > 1 || t.region.hasLeftOut || t.random.IntN(4) == 0) {
		t.schedule.touring.wait = int(t.sizes[t.route]/regionSize/4) + 1 + 2*oneIf(t.routes > 1)
	}
	return false
}
