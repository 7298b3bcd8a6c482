package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// farewellTime is how long a client that has been stopped tries to cancel its job.
const farewellTime = 2 * time.Second

// Events are what a client tells its user. Each may be nil.
type Events struct {
	// Announce is called once the job can be attached to.
	Announce func(attached bool)
	// Untaken gets the reason when a client stops before any worker took its job.
	// Without it, the reason is among the result's faults.
	Untaken func(reason string)
}

// Remote returns what runs the races of one solve as the job with the id. It
// attaches to that job if it exists, and starts it otherwise.
//
// A client that stops early ends a job that it started, and only leaves one that
// it attached to. After an error, the result is the best that it had received.
func (c *Conn) Remote(id string, events Events) race.Remote {
	return (&client{Conn: c, Events: events, id: id}).run
}

// client runs the races of one solve, each as a stage of one job.
type client struct {
	*Conn
	Events
	id       string
	stage    int
	attached bool      // to the first stage, so the job is another's to end
	deadline time.Time // the job's; zero if it has none
}

func (c *client) run(ctx context.Context, p *ir.Problem, presolve bool, config race.Config) (*race.Result, error) {
	if err := errors.Join(CheckJobID(c.id), CheckConfig(config)); err != nil {
		return nil, err
	}
	q := c.newQuestion(p, presolve, config)
	w := newWatch(task{p, q.query}, config)
	err := c.attend(ctx, w, q)
	if err != nil && !errors.Is(err, ctx.Err()) {
		w.state.End = nil // whatever it says, the client has not seen all that it rests on
		return w.result(), fmt.Errorf("job %s: %w", c.id, err)
	}
	result := w.result()
	if w.untaken() && c.Untaken == nil {
		result.Faults = append(result.Faults, c.untakenReason())
	}
	return result, nil
}

func (c *client) untakenReason() string {
	return "no worker took job " + c.id + ": none is connected, or all were busy with older jobs, still loading this one or unable to run it"
}

// attend submits the next stage, and watches it.
func (c *client) attend(ctx context.Context, w *watch, q *question) error {
	ctx, err := c.onThisStore(ctx)
	if err != nil {
		return err
	}
	j, err := c.nextStage(ctx, w.problem, q)
	if err == nil {
		err = w.run(ctx, j)
	}
	// This comes before the farewell, for which the command does not hold back its answer.
	if w.untaken() && c.Untaken != nil {
		c.Untaken(c.untakenReason())
	}
	if j != nil && !errors.Is(err, errStoreLost) {
		ended, served := w.state.End != nil || w.closed, err == nil || w.closed || errors.Is(err, ctx.Err())
		c.leave(ctx, j, ended, served)
	}
	return err
}

func (c *client) nextStage(ctx context.Context, p *ir.Problem, q *question) (*job, error) {
	name := c.id
	if c.stage++; c.stage > 1 {
		name += laterStage + strconv.Itoa(c.stage)
	} else {
		c.deadline, _ = ctx.Deadline()
	}
	q.limitTo(c.deadline)
	j, attached, err := c.submit(ctx, name, p, q)
	if c.stage > 1 {
		return j, err
	}
	if c.attached = attached; attached && err == nil {
		c.deadline, err = j.listedDeadline(ctx)
	}
	if c.Announce != nil && err == nil {
		c.Announce(attached)
	}
	return j, err
}

// leave ends a job that this client started. If the client was served all that it
// wants of an ended job, it lets the server have the room.
func (c *client) leave(ctx context.Context, j *job, ended, served bool) {
	if c.attached && !ended {
		c.logf("left job %s, which goes on; regatta cluster cancel ends it", c.id)
		return
	}
	farewell, cancel := context.WithTimeout(context.WithoutCancel(ctx), farewellTime)
	defer cancel()
	if !ended {
		if err := j.cancel(farewell); err != nil {
			c.logf("could not cancel job %s: %v", c.id, err)
			return
		}
	}
	if served {
		_ = j.release(farewell) // at worst the next job's client does it
	}
}

func (q *question) limitTo(deadline time.Time) {
	if !deadline.IsZero() {
		q.TimeLimit = max(time.Until(deadline), 1)
	}
}

// deadline returns when the job's time is up, or zero if it has no limit.
func (j *job) deadline(ctx context.Context) (time.Time, error) {
	q, err := j.question(ctx)
	if err != nil || q.TimeLimit == 0 {
		return time.Time{}, err
	}
	age, _, err := j.age(ctx, storeName(j.id))
	return time.Now().Add(q.TimeLimit - age), err
}

// listedDeadline is deadline for a job whose streams may be gone, or may go meanwhile.
func (j *job) listedDeadline(ctx context.Context) (deadline time.Time, err error) {
	if j.bucket != nil {
		reading, stop := j.until(ctx, listing.removed)
		defer stop()
		if deadline, err = j.deadline(reading); err == nil {
			return deadline, nil
		}
	}
	_, l, listErr := get[listing](ctx, j.Conn, j.registry, j.id)
	switch {
	case !l.Removed:
		return deadline, cmp.Or(err, listErr)
	case l.Answer != nil:
		return l.Answer.Deadline, nil
	}
	return time.Time{}, nil
}

// CheckConfig says why a race cannot run on a cluster, if it cannot.
func CheckConfig(config race.Config) error {
	switch {
	case config.Deterministic:
		return errors.New("a race on a cluster cannot be deterministic")
	case len(config.Extra) > 0:
		return errors.New("a program's own orderings cannot run on a cluster")
	}
	return race.CheckMix(config.Mix, nil)
}

func (c *Conn) newQuestion(p *ir.Problem, presolve bool, config race.Config) *question {
	q := &question{
		query: query{Presolve: presolve, Assume: config.Assume, Count: config.All, List: config.All && config.OnSolution != nil},
		Mix:   config.Mix, Seed: config.Seed, Workers: config.Workers, NoSharing: config.NoSharing,
		MemoryLimit: config.MemoryLimit, Hint: slices.Concat(p.Hint, config.Hint), Pace: c.pace,
	}
	if q.Count {
		q.Over = config.Over
		if q.Over == nil {
			q.Over = append(q.Over, race.Shown(p)...) // nil if there are none, as stored digests have it
		}
	}
	return q
}
