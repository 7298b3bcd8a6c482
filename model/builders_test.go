package model_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
)

// A drawn constraint is over so many variables, each with so many values from 0.
const drawnVars, drawnValues = 4, 4

// draw makes random operands, and knows their values in plain Go.
type draw struct {
	*rand.Rand
	vars   []model.Expr
	values []int // of the variables, as the test sets them
	plain  map[model.Expr]func() int
}

// one returns a constant, a variable or a shifted variable, which may be -1.
func (d *draw) one() model.Expr {
	x, number := d.IntN(len(d.vars)), d.IntN(3)
	switch d.IntN(6) {
	case 0:
		return d.known(model.Const(number), func() int { return number })
	case 1:
		return d.known(model.Sub(d.vars[x], 1), func() int { return d.values[x] - 1 })
	}
	return d.known(d.vars[x], func() int { return d.values[x] })
}

func (d *draw) known(e model.Expr, value func() int) model.Expr {
	d.plain[e] = value
	return e
}

// amount returns an operand that is not negative.
func (d *draw) amount() model.Expr {
	e := d.one()
	return d.known(model.Abs(e), func() int { return max(d.of(e), -d.of(e)) })
}

func (d *draw) of(e model.Expr) int { return d.plain[e]() }

func (d *draw) all(list []model.Expr) []int {
	return several(len(list), func(i int) int { return d.of(list[i]) })
}

func (d *draw) list(n int) []model.Expr { return several(n, func(int) model.Expr { return d.one() }) }

func (d *draw) grid(rows, columns int) [][]model.Expr {
	return several(rows, func(int) []model.Expr { return d.list(columns) })
}

func (d *draw) numbers(n, lo, hi int) []int {
	return several(n, func(int) int { return lo + d.IntN(hi-lo+1) })
}

// task is a model.Task, and its operands.
type task struct {
	model.Task
	start, length model.Expr
	conditions    []model.Expr
}

func (d *draw) task(int) task {
	t := task{start: d.one(), length: d.amount(), conditions: d.list(max(d.IntN(4)-1, 0))}
	t.Task = model.NewTask(t.start, t.length)
	for _, present := range t.conditions {
		t.Task = t.Optional(present)
	}
	return t
}

// times returns when a task runs. One that is absent does not.
func (d *draw) times(t task) (start, end int, runs bool) {
	start, length := d.of(t.start), d.of(t.length)
	return start, start + length, length > 0 && !slices.Contains(d.all(t.conditions), 0)
}

// apart reports whether two tasks leave the gaps between them, for either order.
func (d *draw) apart(a, b task, there, back int) bool {
	aStart, aEnd, aRuns := d.times(a)
	bStart, bEnd, bRuns := d.times(b)
	return !aRuns || !bRuns || aEnd+there <= bStart || bEnd+back <= aStart
}

func plainTasks(tasks []task) []model.Task {
	return several(len(tasks), func(i int) model.Task { return tasks[i].Task })
}

func several[T any](n int, item func(i int) T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = item(i)
	}
	return list
}

func every(n int, holds func(i int) bool) bool { return !slices.Contains(several(n, holds), false) }

func everyPair(n int, holds func(earlier, later int) bool) bool {
	return every(n, func(j int) bool { return every(j, func(i int) bool { return holds(i, j) }) })
}

func occurrences(list []int, values ...int) int {
	return len(slices.DeleteFunc(slices.Clone(list), func(v int) bool { return !slices.Contains(values, v) }))
}

// isSubcircuit reports whether the nodes that do not follow themselves form one tour.
func isSubcircuit(next []int) bool {
	if !every(len(next), func(i int) bool { return occurrences(next, i) == 1 }) {
		return false
	}
	return everyPair(len(next), func(i, j int) bool {
		at := next[i]
		for at != i && at != j {
			at = next[at]
		}
		return at == j || next[i] == i || next[j] == j
	})
}

// builderCase draws a constraint on n of one thing and k of another, and gives its meaning.
type builderCase func(d *draw, n, k int) (model.Constraint, func() bool)

func ordered(build func(...model.Expr) model.Constraint, relates func(a, b int) bool) builderCase {
	return func(d *draw, n, _ int) (model.Constraint, func() bool) {
		list := d.list(n)
		return build(list...), func() bool {
			return everyPair(n, func(i, j int) bool { return relates(d.of(list[i]), d.of(list[j])) })
		}
	}
}

func ofRows(build func(...[]model.Expr) model.Constraint, orders ...int) builderCase {
	return func(d *draw, n, k int) (model.Constraint, func() bool) {
		rows := d.grid(n, k)
		return build(rows...), func() bool {
			return everyPair(n, func(i, j int) bool { return slices.Contains(orders, slices.Compare(d.all(rows[i]), d.all(rows[j]))) })
		}
	}
}

func ofTuples(build func([]model.Expr, [][]int) model.Constraint, wanted bool) builderCase {
	return func(d *draw, n, k int) (model.Constraint, func() bool) {
		list := d.list(n + 1)
		tuples := several(k, func(int) []int {
			return several(n+1, func(int) int { return []int{0, 1, 2, model.Any}[d.IntN(4)] })
		})
		return build(list, tuples), func() bool {
			return wanted == slices.ContainsFunc(tuples, func(tuple []int) bool {
				return every(n+1, func(i int) bool { return tuple[i] == model.Any || tuple[i] == d.of(list[i]) })
			})
		}
	}
}

func ofBins(build func([]model.Expr, []int, []model.Expr) model.Constraint, fits func(load, limit int) bool) builderCase {
	return func(d *draw, n, k int) (model.Constraint, func() bool) {
		bins, sizes, limits := d.list(n), d.numbers(n, 0, 2), d.list(k)
		return build(bins, sizes, limits), func() bool {
			loads := make([]int, k)
			for i, bin := range d.all(bins) {
				if bin < 0 || bin >= k {
					return false
				}
				loads[bin] += sizes[i]
			}
			return every(k, func(b int) bool { return fits(loads[b], d.of(limits[b])) })
		}
	}
}

func ofExtremum(build func(...model.Expr) model.Expr, extremum func([]int) int) builderCase {
	return func(d *draw, n, _ int) (model.Constraint, func() bool) {
		list, result := d.list(n+1), d.one()
		return model.Eq(build(list...), result), func() bool { return slices.Index(d.all(list), extremum(d.all(list))) == d.of(result) }
	}
}

func builderCases() map[string]builderCase {
	type meaning = func() bool
	return map[string]builderCase{
		"AllEqual":         ordered(model.AllEqual, func(a, b int) bool { return a == b }),
		"AllDifferent":     ordered(model.AllDifferent, func(a, b int) bool { return a != b }),
		"Increasing":       ordered(model.Increasing, func(a, b int) bool { return a < b }),
		"NonDecreasing":    ordered(model.NonDecreasing, func(a, b int) bool { return a <= b }),
		"Decreasing":       ordered(model.Decreasing, func(a, b int) bool { return a > b }),
		"NonIncreasing":    ordered(model.NonIncreasing, func(a, b int) bool { return a >= b }),
		"AllDifferentRows": ofRows(model.AllDifferentRows, -1, 1),
		"LexIncreasing":    ofRows(model.LexIncreasing, -1),
		"LexNonDecreasing": ofRows(model.LexNonDecreasing, -1, 0),
		"Table":            ofTuples(model.Table, true),
		"Forbidden":        ofTuples(model.Forbidden, false),
		"BinPacking":       ofBins(model.BinPacking[model.Expr], func(load, limit int) bool { return load <= limit }),
		"BinLoads":         ofBins(model.BinLoads[model.Expr], func(load, limit int) bool { return load == limit }),
		"ArgMin":           ofExtremum(model.ArgMin, slices.Min[[]int]),
		"ArgMax":           ofExtremum(model.ArgMax, slices.Max[[]int]),
		"AllDifferentExcept": func(d *draw, n, k int) (model.Constraint, meaning) {
			list, except := d.list(n), d.numbers(k, 0, 3)
			return model.AllDifferentExcept(list, except...), func() bool {
				return everyPair(n, func(i, j int) bool { return d.of(list[i]) != d.of(list[j]) || slices.Contains(except, d.of(list[i])) })
			}
		},
		"Count": func(d *draw, n, k int) (model.Constraint, meaning) {
			list, values, result := d.list(n), d.list(k), d.one()
			return model.Eq(model.Count(list, values...), result), func() bool { return occurrences(d.all(list), d.all(values)...) == d.of(result) }
		},
		"NValues": func(d *draw, n, k int) (model.Constraint, meaning) {
			list, except, result := d.list(n), d.numbers(k, 0, 3), d.one()
			return model.Eq(model.NValues(list, except...), result), func() bool {
				values := slices.Compact(slices.Sorted(slices.Values(d.all(list))))
				return len(values)-occurrences(values, except...) == d.of(result)
			}
		},
		"GridElement": func(d *draw, n, k int) (model.Constraint, meaning) {
			grid, row, column := d.grid(n+1, k+1), d.one(), d.one()
			return model.Ge(model.GridElement(grid, row, column), 1), func() bool {
				r, c := d.of(row), d.of(column)
				return min(r, c) >= 0 && r <= n && c <= k && d.of(grid[r][c]) >= 1
			}
		},
		"Precedence": func(d *draw, n, k int) (model.Constraint, meaning) {
			list, values := d.list(n), d.Perm(4)[:k]
			return model.Precedence(list, values...), func() bool {
				return every(n, func(i int) bool {
					rank := slices.Index(values, d.of(list[i]))
					return rank < 1 || slices.Contains(d.all(list[:i]), values[rank-1])
				})
			}
		},
		"Cardinality": func(d *draw, n, k int) (model.Constraint, meaning) {
			list, values, counts := d.list(n), d.list(k), d.list(k)
			return model.Cardinality(list, values, counts), func() bool {
				return every(k, func(i int) bool { return occurrences(d.all(list), d.of(values[i])) == d.of(counts[i]) })
			}
		},
		"CardinalityBetween": func(d *draw, n, k int) (model.Constraint, meaning) {
			list, values, least, most := d.list(n), d.numbers(k, 0, 3), d.numbers(k, -1, 1), d.numbers(k, 1, 4)
			return model.CardinalityBetween(list, values, least, most), func() bool {
				return every(k, func(i int) bool {
					count := occurrences(d.all(list), values[i])
					return least[i] <= count && count <= most[i]
				})
			}
		},
		"Channel": func(d *draw, n, k int) (model.Constraint, meaning) {
			x, y := d.list(min(n, k)), d.list(max(n, k))
			return model.Channel(x, y), func() bool {
				return every(len(x), func(i int) bool { return d.of(x[i]) >= 0 && d.of(x[i]) < len(y) && d.of(y[d.of(x[i])]) == i })
			}
		},
		"Circuit": func(d *draw, n, _ int) (model.Constraint, meaning) {
			next := d.list(n)
			return model.Circuit(next...), func() bool {
				return n >= 2 && isSubcircuit(d.all(next)) && every(n, func(i int) bool { return d.of(next[i]) != i })
			}
		},
		"Subcircuit": func(d *draw, n, _ int) (model.Constraint, meaning) {
			next := d.list(n)
			return model.Subcircuit(next...), func() bool { return isSubcircuit(d.all(next)) }
		},
		"Regular": func(d *draw, n, k int) (model.Constraint, meaning) {
			word := d.list(n)
			a := model.Automaton{Accepting: d.numbers(1, 0, 1), Transitions: several(3*k, func(int) model.Transition {
				return model.Transition{From: d.IntN(2), On: d.IntN(3), To: d.IntN(2)}
			})}
			var accepts func(state int, rest []int) bool
			accepts = func(state int, rest []int) bool {
				if len(rest) == 0 {
					return state == a.Accepting[0]
				}
				return slices.ContainsFunc(a.Transitions, func(t model.Transition) bool { return t.From == state && t.On == rest[0] && accepts(t.To, rest[1:]) })
			}
			return model.Regular(word, a), func() bool { return accepts(0, d.all(word)) }
		},
		"NoOverlap": func(d *draw, n, _ int) (model.Constraint, meaning) {
			tasks := several(n, d.task)
			return model.NoOverlap(plainTasks(tasks)...), func() bool {
				return everyPair(n, func(i, j int) bool { return d.apart(tasks[i], tasks[j], 0, 0) })
			}
		},
		"NoOverlapBoxes": func(d *draw, n, k int) (model.Constraint, meaning) {
			boxes := several(n, func(int) []task { return several(k+1, d.task) })
			return model.NoOverlapBoxes(several(n, func(i int) []model.Task { return plainTasks(boxes[i]) })...), func() bool {
				return everyPair(n, func(i, j int) bool {
					return !every(k+1, func(axis int) bool { return !d.apart(boxes[i][axis], boxes[j][axis], 0, 0) })
				})
			}
		},
		"Changeovers": func(d *draw, n, _ int) (model.Constraint, meaning) {
			tasks, times := several(n, d.task), several(n, func(int) []int { return d.numbers(n, 0, 2) })
			return model.Changeovers(plainTasks(tasks), func(a, b int) int { return times[a][b] }), func() bool {
				return everyPair(n, func(i, j int) bool { return d.apart(tasks[i], tasks[j], times[i][j], times[j][i]) })
			}
		},
		"Cumulative": func(d *draw, n, _ int) (model.Constraint, meaning) {
			tasks, demands, capacity := several(n, d.task), d.list(n), d.one()
			return model.Cumulative(plainTasks(tasks), demands, capacity), func() bool {
				return every(3*drawnValues, func(time int) bool {
					load := 0
					for i, t := range tasks {
						if start, end, runs := d.times(t); runs && start <= time-1 && time-1 < end {
							load += d.of(demands[i])
						}
					}
					return load <= d.of(capacity)
				})
			}
		},
		"Reservoir": func(d *draw, n, k int) (model.Constraint, meaning) {
			tasks, changes, initial := several(n, d.task), d.numbers(n, -2, 2), d.IntN(k+1)
			events := several(n, func(i int) model.Event {
				event := model.NewEvent(tasks[i].start, changes[i])
				for _, present := range tasks[i].conditions {
					event = event.Optional(present)
				}
				return event
			})
			return model.Reservoir(initial, 0, k, events...), func() bool {
				return every(drawnValues+1, func(time int) bool {
					level := initial
					for i, t := range tasks {
						if d.of(t.start) <= time-1 && !slices.Contains(d.all(t.conditions), 0) {
							level += changes[i]
						}
					}
					return level >= 0 && level <= k
				})
			}
		},
	}
}

// Each builder, with none to three of everything, is held against its meaning in plain Go:
// as it is, under a condition, and as a soft constraint that must be broken.
func TestBuildersMeanWhatTheySay(t *testing.T) {
	cases := builderCases()
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			telling := 0
			for seed := range 96 {
				m := model.New()
				d := &draw{Rand: rand.New(rand.NewPCG(uint64(seed), 9)), vars: m.Ints("x", drawnVars, 0, drawnValues-1), plain: map[model.Expr]func() int{}}
				c, holds := cases[name](d, seed%4, seed/4%4)
				allowed := holds
				switch seed / 16 % 3 {
				case 1:
					condition := d.one()
					c, allowed = model.If(condition, c), func() bool { return d.of(condition) == 0 || holds() }
				case 2:
					c, allowed = model.Eq(m.Soft("soft", 1, c), 1), func() bool { return !holds() }
				}
				m.Add(c)
				want := d.checkEachAssignment(t, m, allowed)
				result, err := portfolio.Count(t.Context(), m, portfolio.WithWorkers(1))
				if err != nil || result.Solutions != want {
					t.Fatalf("seed %d: counted %+v, %v; want %d", seed, result, err, want)
				}
				if want > 0 && want < 256 {
					telling++
				}
			}
			if telling < 10 {
				t.Errorf("only %d models have both solutions and failures", telling)
			}
		})
	}
}

// checkEachAssignment holds Check against the meaning, and returns the number of solutions.
func (d *draw) checkEachAssignment(t *testing.T, m *model.Model, allowed func() bool) (solutions int64) {
	t.Helper()
	eachValues(drawnVars, drawnValues, func(values []int) {
		d.values = values
		assignment := model.Assignment{}
		for i, x := range d.vars {
			assignment[x] = int64(values[i])
		}
		want, err := allowed(), m.Check(assignment)
		if want != (err == nil) {
			t.Fatalf("at %v, Check gives %v, but the meaning is %v", values, err, want)
		}
		solutions += bit(want)
	})
	return solutions
}
