package cluster

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/regatta-solver/regatta/internal/cluster/codec"
	"github.com/regatta-solver/regatta/internal/ir"
)

// A job outlives the version of Regatta that started it. Its parts, outcomes,
// best solution and bound speak only of the stored problem, so any version can
// work on it. But another version may read the same file into another problem.
// Its client then attaches if the two differ only in form, and otherwise has the
// job done again on the problem as it reads it.

var errAnotherQuestion = errors.New("it exists, but with another problem or question; attach as it was started, or choose another id")

// redoName is the name under which a job is done again, for a problem with the digest.
func redoName(id, digest string) string { return id + laterStage + "redo-" + digest[:12] }

// attachAcrossVersions takes up a job whose digest is not the submission's.
func (c *Conn) attachAcrossVersions(ctx context.Context, id string, l listing, s *submission) (*job, error) {
	if !l.Ready || l.Removed {
		return nil, errAnotherQuestion
	}
	j, err := c.openJob(ctx, id)
	if err != nil {
		return nil, err
	}
	stored, asked, err := j.storedTask(ctx)
	if err != nil {
		return nil, err
	}
	own, err := codec.Decode(s.encoded)
	if err != nil {
		return nil, err
	}
	switch ours := (&task{own, s.question.query}); {
	case stored.equals(ours):
		return j, nil
	case l.Program == j.program() || filepath.Base(l.Source) != filepath.Base(s.source) || !stored.resembles(ours):
		return nil, errAnotherQuestion
	}
	c.logf("job %s was started by a version of Regatta that reads the problem otherwise; its work is done again", id)
	return j.redo(ctx, stored, asked, own, s)
}

func (j *job) question(ctx context.Context) (question, error) {
	data, err := j.download(ctx, questionObject)
	if err != nil {
		return question{}, err
	}
	return unseal[question](data)
}

func (j *job) storedTask(ctx context.Context) (*task, question, error) {
	q, err := j.question(ctx)
	if err != nil {
		return nil, q, err
	}
	encoded, err := j.download(ctx, problemObject)
	if err != nil {
		return nil, q, err
	}
	p, err := codec.Decode(encoded)
	return &task{p, q.query}, q, err
}

// equals reports whether two decoded tasks differ only in labels, advice and what they share.
func (t *task) equals(other *task) bool {
	a, b := t.problem, other.problem
	sameBody := func(c, d ir.Constraint) bool { return reflect.DeepEqual(c.Body, d.Body) }
	return bytes.Equal(seal(t.query), seal(other.query)) && reflect.DeepEqual(a.Vars, b.Vars) &&
		reflect.DeepEqual(a.Objectives, b.Objectives) && slices.EqualFunc(a.Constraints, b.Constraints, sameBody)
}

// resembles reports whether two tasks could be readings of one file and one command.
func (t *task) resembles(other *task) bool {
	a, b := t.problem, other.problem
	sameSense := func(x, y ir.Objective) bool { return x.Maximize == y.Maximize }
	return t.Count == other.Count && t.List == other.List && t.Presolve == other.Presolve &&
		len(t.Assume) == len(other.Assume) && len(t.Over) == len(other.Over) &&
		slices.EqualFunc(a.Objectives, b.Objectives, sameSense) && slices.Equal(shownNames(a), shownNames(b))
}

func shownNames(p *ir.Problem) []string {
	var names []string
	for _, x := range p.Vars {
		if !x.Hidden {
			names = append(names, x.Name)
		}
	}
	return names
}

// redo starts the submission with the job's settings and its best solution as the
// hint, and only then ends the job.
func (j *job) redo(ctx context.Context, stored *task, asked question, own *ir.Problem, s *submission) (*job, error) {
	_, st, err := get[state](ctx, j.Conn, j.bucket, stateKey)
	if err != nil {
		return nil, err
	}
	hint := s.question.Hint
	if st.Best != nil {
		best, err := stored.receive(ctx, j, st.Best)
		if err != nil {
			return nil, err
		}
		hint = translated(best.Values, stored.problem, own)
	}
	asked.query, asked.Hint = s.question.query, hint
	s.question = &asked
	again, _, err := j.submitAs(ctx, redoName(j.id, s.digest), s)
	if err != nil {
		return nil, err
	}
	return again, j.cancel(ctx)
}

// translated carries the shown values over to a problem that shows the same variables.
func translated(values []int64, from, to *ir.Problem) []ir.Assignment {
	var hint []ir.Assignment
	names := ir.NewHandle(to)
	for x, v := range values {
		if y, found := names.VarNamed(from.Vars[x].Name); found && !from.Vars[x].Hidden && to.Vars[y].Domain.Contains(v) {
			hint = append(hint, ir.Assignment{Var: y, Value: v})
		}
	}
	return hint
}
