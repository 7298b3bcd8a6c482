package portfolio

import (
	"context"
	"log/slog"

	"github.com/regatta-solver/regatta/internal/race"
)

// WithLogger logs the race: at Info its start, each better solution and bound, and
// its end; at Warn what a hint breaks, and any fault; at Debug its progress, about
// ten times a second. Without this option nothing is logged.
//
// The race does not wait for the logger. One that lags behind loses the records that
// still wait at the time limit, but not the end. A panic in its handler ends the race,
// and goes on in the caller.
func WithLogger(logger *slog.Logger) Option {
	return setting("WithLogger", logger != nil, "a logger", func(q *question) { q.logger = logger })
}

// logStart announces a race, and what its hint breaks.
func (q *question) logStart(ctx context.Context, calls *relay, broken []Culprit) {
	log, p := q.logger, q.solver.problem
	if log == nil {
		return
	}
	calls.post(func() {
		log.InfoContext(ctx, "race started", "variables", len(p.Vars), "constraints", len(p.Constraints), "objectives", len(p.Objectives))
		if len(broken) > 0 {
			first := broken[0]
			log.WarnContext(ctx, "hint is infeasible", "broken", len(broken),
				slog.Group("first", "name", first.Name, "kind", first.Kind, "line", first.Line, "text", first.Text))
		}
	})
}

// logRace returns the configuration that logs each better solution and bound.
func (q *question) logRace(ctx context.Context, calls *relay, config race.Config) race.Config {
	log, p := q.logger, q.solver.problem
	if log == nil {
		return config
	}
	info := func(message string, attributes ...slog.Attr) {
		calls.post(func() { log.LogAttrs(ctx, slog.LevelInfo, message, attributes...) })
	}
	onSolution, onProgress := config.OnSolution, config.OnProgress
	if !config.All { // an enumeration may find millions a second
		config.OnSolution = func(s race.Solution) bool {
			attributes := []slog.Attr{slog.String("finder", s.Finder), slog.Duration("elapsed", s.Elapsed)}
			if len(p.Objectives) > 0 {
				attributes = append(attributes, slog.Int64("objective", s.Objective))
			}
			info("solution", attributes...)
			return onSolution == nil || onSolution(s)
		}
	}
	var last race.Progress
	config.OnProgress = func(now race.Progress) bool {
		if now.HasBound && (!last.HasBound || now.Bound != last.Bound) {
			info("bound", slog.String("finder", now.BoundFinder), slog.Duration("elapsed", now.Elapsed), slog.Int64("bound", now.Bound))
		}
		last = now
		return onProgress(now)
	}
	return config
}

func (q *question) logProgress(ctx context.Context, now race.Progress) {
	if q.logger != nil {
		q.logger.DebugContext(ctx, "progress", "elapsed", now.Elapsed, "solutions", now.Solutions, "decisions", now.Decisions, "conflicts", now.Conflicts)
	}
}

func (q *question) logResult(ctx context.Context, r *Result) {
	if q.logger == nil {
		return
	}
	for _, fault := range r.Faults {
		q.logger.WarnContext(ctx, "fault", "cause", fault)
	}
	attributes := []slog.Attr{
		slog.String("status", r.Status.String()), slog.Bool("complete", r.Complete), slog.String("winner", r.Winner),
		slog.Duration("elapsed", r.Elapsed), slog.Int64("solutions", r.Solutions), slog.Int64("conflicts", r.Conflicts),
	}
	if r.Best != nil && len(q.solver.problem.Objectives) > 0 {
		attributes = append(attributes, slog.Int64("objective", r.Best.Objective))
	}
	if r.HasBound {
		attributes = append(attributes, slog.Int64("bound", r.Bound))
	}
	q.logger.LogAttrs(ctx, slog.LevelInfo, "race ended", attributes...)
}
