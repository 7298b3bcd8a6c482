package propagator

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
)

// Shifted is a [flat.Shifted] that reads its domain in an engine.
type Shifted flat.Shifted

// AllShifted converts a list.
func AllShifted(list []flat.Shifted) []Shifted {
	return collect.Map(list, func(s flat.Shifted) Shifted { return Shifted(s) })
}

func (s Shifted) Min(e *engine.Store) int64         { return e.Min(s.Var) + s.Offset }
func (s Shifted) Max(e *engine.Store) int64         { return e.Max(s.Var) + s.Offset }
func (s Shifted) Has(e *engine.Store, v int64) bool { return e.Has(s.Var, v-s.Offset) }

// GE returns the literal s >= v.
func (s Shifted) GE(v int64) engine.Lit { return engine.GE(s.Var, v-s.Offset) }

// LE returns the literal s <= v.
func (s Shifted) LE(v int64) engine.Lit { return engine.LE(s.Var, v-s.Offset) }

// EQ returns the literal s = v.
func (s Shifted) EQ(v int64) engine.Lit { return engine.EQ(s.Var, v-s.Offset) }

// NE returns the literal s != v.
func (s Shifted) NE(v int64) engine.Lit { return engine.NE(s.Var, v-s.Offset) }
