package pipe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/regatta-solver/regatta/internal/format/cpsat"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/scheduler"
)

// modelName stands in messages and reports where a file's name would.
const modelName = "model"

// request is a question about the model that follows it, or a command.
type request struct {
	Kind       string     `json:"kind"` // solve, explain, pool or command
	Size       uint32     `json:"size"` // of the model
	Text       bool       `json:"text"` // the model is in protobuf's text form
	Elapsed    float64    `json:"elapsed"`
	Parameters parameters `json:"parameters"`
	Mix        string     `json:"mix"`

	Solutions bool   `json:"solutions"` // send each, and wait for the reply
	Bounds    bool   `json:"bounds"`
	Report    string `json:"report"`

	PoolSize int   `json:"pool_size"`
	Distance int   `json:"distance"`
	Over     []int `json:"over"`

	Args []string `json:"args"`
}

// parameters are the fields of SatParameters that Regatta honours. A limit is nil if it is not set.
type parameters struct {
	Seconds        *float64 `json:"max_time_in_seconds"`
	WorkSeconds    *float64 `json:"max_deterministic_time"`
	Conflicts      *int64   `json:"max_number_of_conflicts"`
	Megabytes      *int64   `json:"max_memory_in_mb"`
	AbsoluteGap    float64  `json:"absolute_gap_limit"`
	RelativeGap    float64  `json:"relative_gap_limit"`
	Workers        int      `json:"num_workers"`
	SearchWorkers  int      `json:"num_search_workers"`
	Seed           int64    `json:"random_seed"`
	Interleave     bool     `json:"interleave_search"`
	Branching      int      `json:"search_branching"`
	Enumerate      bool     `json:"enumerate_all_solutions"`
	StopAfterFirst bool     `json:"stop_after_first_solution"`
	FixToHint      bool     `json:"fix_variables_to_their_hinted_value"`
	CheckHint      bool     `json:"debug_crash_on_bad_hint"`
	FillAdditional bool     `json:"fill_additional_solutions_in_response"`
	PoolSize       int      `json:"solution_pool_size"`
	Log            bool     `json:"log_search_progress"`
	CatchInterrupt bool     `json:"catch_sigint_signal"`
}

// fixedSearch is the value of search_branching that follows the model's decision strategies.
const fixedSearch = 1

func duration(seconds float64) time.Duration {
	const longest = 1e9 // seconds; more would overflow
	return time.Duration(math.Ceil(min(seconds, longest) * float64(time.Second)))
}

// check refuses what CP-SAT does.
func (p *parameters) check() error {
	switch {
	case p.Workers != 0 && p.SearchWorkers != 0:
		return errors.New("set num_workers or num_search_workers, not both")
	case p.PoolSize < 1:
		return errors.New("solution_pool_size must be positive")
	}
	return cmp.Or(
		notNegative("max_time_in_seconds", p.Seconds), notNegative("max_deterministic_time", p.WorkSeconds),
		notNegative("num_workers", &p.Workers), notNegative("num_search_workers", &p.SearchWorkers),
	)
}

func notNegative[T int | float64](name string, value *T) error {
	if value != nil && *value < 0 {
		return fmt.Errorf("%s must not be negative", name)
	}
	return nil
}

func (x *exchange) config() race.Config {
	p := &x.Parameters
	c := race.Config{
		Mix: x.Mix, MemoryLimit: x.memory, Workers: min(cmp.Or(p.Workers, p.SearchWorkers), scheduler.MaxWorkers),
		Seed: uint64(p.Seed), Deterministic: p.Interleave || p.WorkSeconds != nil,
	}
	if p.WorkSeconds != nil {
		c.WorkLimit = max(duration(*p.WorkSeconds), 1)
	}
	if p.Conflicts != nil {
		c.ConflictLimit = max(*p.Conflicts, 1)
	}
	if p.Megabytes != nil {
		c.MemoryLimit = min(max(*p.Megabytes, 1), 1<<40) << 20
	}
	return c
}

func (x *exchange) answer(ctx context.Context, command Command) answer {
	if x.Kind == "command" {
		return run(ctx, command, x.Args)
	}
	err := x.Parameters.check()
	if err != nil {
		return x.rejected(err.Error())
	}
	if x.Kind != "solve" && x.Parameters.WorkSeconds != nil {
		return answer{Error: x.Kind + " does not support max_deterministic_time"}
	}
	if limit := x.Parameters.Seconds; limit != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, x.start.Add(duration(*limit)))
		defer cancel()
	}
	var a answer
	m, err := x.read(ctx)
	if fault, ok := errors.AsType[*ir.Error](err); ok && !fault.Unsupported {
		return x.rejected(fault.Cause)
	}
	switch {
	case err != nil:
	case x.Kind == "explain":
		a, err = x.explain(ctx, m)
	case x.Kind == "pool":
		a, err = x.pool(ctx, m)
	default:
		a, err = x.solve(ctx, m)
	}
	if fault, ok := errors.AsType[*ir.Error](err); ok {
		return answer{Error: fault.Cause}
	}
	switch {
	case err == nil:
		return a
	case errors.Is(err, ctx.Err()):
		return answer{Response: &response{Seconds: time.Since(x.start).Seconds()}, Pool: &pool{}, Explanation: &explanation{}}
	}
	return answer{Error: err.Error()}
}

// rejected answers for an invalid model or parameter. Only a solve has a status for that.
func (x *exchange) rejected(cause string) answer {
	if x.Kind != "solve" {
		return answer{Error: cause}
	}
	x.logf("invalid: %s", cause)
	return answer{Response: &response{Status: invalid, Info: cause}}
}

// read returns the model, with its hint fixed if the parameters say so.
func (x *exchange) read(ctx context.Context) (*cpsat.Model, error) {
	data, parse := x.model, cpsat.Parse
	x.model = nil
	if x.Text {
		parse = cpsat.ParseText
	}
	var mistake error // of the model, as opposed to a want of memory
	m, err := source.WithinMemory(ctx, x.config().MemoryLimit, modelName, func(ctx context.Context) (m *cpsat.Model, _ error) {
		m, mistake = parse(ctx, data, modelName)
		return m, mistake
	})
	if fault, ok := errors.AsType[*ir.Error](err); ok && !errors.Is(mistake, err) {
		fault.Unsupported = true
	}
	if err == nil && x.Parameters.FixToHint {
		m.Problem, err = fixedToHint(m)
	}
	return m, err
}

// run retires the process, since a command may leave work running, and sets the runtime's limits.
func run(ctx context.Context, command Command, args []string) answer {
	stdout, stderr, status := command(ctx, args)
	a := answer{Output: stdout, Retire: true}
	if status != 0 {
		a.Error = strings.TrimSpace(stderr)
		return a
	}
	for line := range strings.Lines(stderr) {
		a.Warnings = append(a.Warnings, strings.TrimSpace(strings.TrimPrefix(line, "warning: ")))
	}
	return a
}

func (x *exchange) logf(format string, args ...any) {
	if x.Parameters.Log {
		x.send(event{Log: fmt.Sprintf("%7.2fs ", time.Since(x.start).Seconds()) + fmt.Sprintf(format, args...)})
	}
}
