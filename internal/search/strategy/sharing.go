package strategy

// Sharing says what the ports of a board pass on. The public sharing.Policy is defined as one.
type Sharing struct {
	board func(ports int, held bool) []Port
	muted bool
}

// NewSharing wraps a maker of boards.
func NewSharing(board func(ports int, held bool) []Port, muted bool) Sharing {
	return Sharing{board, muted}
}

// Muted reports whether only solutions and bounds are passed on.
func (s Sharing) Muted() bool { return s.muted }

// Board returns the ports of a new board. The writes to a held port stay private to it
// until Flush, which makes the order of all writes repeatable.
func (s Sharing) Board(ports int, held bool) []Port {
	all := s.board(ports, held)
	if s.muted {
		for i, p := range all {
			all[i] = MutedPort{p}
		}
	}
	return all
}

// MutedPort passes on solutions and bounds only.
type MutedPort struct{ Port }

// Share drops the fact.
func (MutedPort) Share(Fact) {}

// SetFAC drops the variables.
func (MutedPort) SetFAC([]int) {}

// AddFAC drops the variables.
func (MutedPort) AddFAC([]int) {}
