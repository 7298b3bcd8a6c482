package score

// Duel is how the first solver fares against a rival, by the rules of the MiniZinc Challenge.
type Duel struct {
	Rival  string
	Points [2]float64 // of the first solver, and of the rival
	Closed [2]int
}

// BestRival names the rival that has, on each instance, the best answer of all but the first solver.
const BestRival = "best of the others"

// Duels sets the first solver against each other one and, if there are several, against their best.
func (b *Board) Duels() []Duel {
	var duels []Duel
	for i := 1; i < len(b.Solvers); i++ {
		duels = append(duels, b.duel(b.Solvers[i], i, i+1))
	}
	if len(duels) > 1 {
		duels = append(duels, b.duel(BestRival, 1, len(b.Solvers)))
	}
	return duels
}

// duel takes the best of the solvers from first up to end as the rival.
func (b *Board) duel(rival string, first, end int) Duel {
	d := Duel{Rival: rival}
	for _, row := range b.Rows {
		runs := [2]Run{row.Runs[0], row.bestOf(row.Runs[first:end])}
		for i, run := range runs {
			d.Points[i] += row.share(run, runs[1-i])
			if run.Standing().Settles(row.Sense) {
				d.Closed[i]++
			}
		}
	}
	return d
}

// share gives the point to the better answer. Equal answers share it: by time if they settle the
// instance, and else evenly, since both have had the whole limit. No answer earns nothing.
func (row *Row) share(run, rival Run) float64 {
	claim := run.Standing()
	settles := claim.Settles(row.Sense)
	switch order := row.compare(run, rival); {
	case order > 0, !settles && !claim.HasSolution():
		return 0
	case order < 0:
		return 1
	case settles && run.Seconds+rival.Seconds > 0:
		return rival.Seconds / (run.Seconds + rival.Seconds)
	}
	return 0.5
}
