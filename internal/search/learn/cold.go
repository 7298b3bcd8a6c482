package learn

// coldRestarts says when to forget the activities. They feed on their own conflicts, and
// can hold a search for good in a part of the problem where no proof is to be had
// (Zhang, Chen and Cai, "Revisiting restarts of CDCL", 2024). The zero value is never due.
type coldRestarts struct {
	interval float64
	last     int64 // the conflicts at the last one, or at the latest solution
}

func (c *coldRestarts) postpone(conflicts int64) { c.last = conflicts }

// due reports whether one is to be made now, and if so counts it as made.
func (c *coldRestarts) due(conflicts int64) bool {
	if c.interval == 0 || float64(conflicts-c.last) < c.interval {
		return false
	}
	c.last, c.interval = conflicts, coldGrowth*c.interval
	return true
}
