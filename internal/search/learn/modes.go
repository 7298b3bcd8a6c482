package learn

// modes alternates two ways to search. The stable one restarts by the Luby sequence
// and keeps to the target, which finds solutions. The focused one restarts as soon as
// its clauses get worse and keeps its own phases, which finds proofs (Oh, SAT 2015).
type modes struct {
	alternate, focused bool
	suspended          bool // the run is under a secondary policy
	recentGlue, glue   float64
	conflicts, inRun   int64
	switchAt, switches int64
}

// conflict takes note of a learned clause, and reports whether the run should end.
func (m *modes) conflict(glue int) bool {
	if m.suspended {
		return false
	}
	m.conflicts++
	m.inRun++
	m.recentGlue += (float64(glue) - m.recentGlue) / float64(min(m.conflicts, recentClauses))
	m.glue += (float64(glue) - m.glue) / float64(min(m.conflicts, pastClauses))
	return m.focused && m.inRun >= leastRun && m.recentGlue > glueMargin*m.glue
}

func (m *modes) focusing() bool { return m.focused && !m.suspended }

func (m *modes) restarted() {
	m.inRun = 0
	if !m.alternate || m.conflicts < m.switchAt {
		return
	}
	m.focused = m.switches%2 == 1
	m.switchAt = m.conflicts + modeConflicts*(1+m.switches/2)
	m.switches++
}
