package engine

// Signed is a variable or its negation.
type Signed struct {
	Var     Var
	Negated bool
}

// op is the kind of literal that bounds s from below.
func (s Signed) op() Op {
	if s.Negated {
		return OpLE
	}
	return OpGE
}

// atLeast returns the literal s >= v.
func (s Signed) atLeast(v int64) Lit {
	if s.Negated {
		return LE(s.Var, -v)
	}
	return GE(s.Var, v)
}

func (e *Store) least(s Signed) int64 {
	lo, _ := e.doms[s.Var].signedBounds(s.Negated)
	return lo
}

func (e *Store) rootLeast(s Signed) int64 {
	if s.Negated {
		return -e.RootMax(s.Var)
	}
	return e.RootMin(s.Var)
}
