package cluster

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/cluster/codec"
	"github.com/regatta-solver/regatta/internal/ir"
)

// essence is a problem without what may differ when a client attaches again.
func essence(p *ir.Problem) *ir.Problem {
	bare := *p
	bare.Fractions, bare.Scale = nil, nil
	bare.Source, bare.Hint, bare.Constraints, bare.Objectives = "", nil, slices.Clone(p.Constraints), slices.Clone(p.Objectives)
	for i := range bare.Constraints {
		bare.Constraints[i].Line = 0
	}
	for i := range bare.Objectives {
		bare.Objectives[i].Line = 0
	}
	return &bare
}

// submission is a problem and a question, ready to be stored.
type submission struct {
	source   string
	encoded  []byte
	digest   string
	question *question
}

// submit returns a job only if it is this question's, and workers may have seen it.
func (c *Conn) submit(ctx context.Context, id string, p *ir.Problem, q *question) (j *job, attached bool, err error) {
	encoded, err := codec.Encode(essence(p))
	if err != nil {
		return nil, false, err
	}
	if err := c.sweep(ctx); err != nil {
		return nil, false, err
	}
	s := &submission{source: p.Source, encoded: encoded, digest: digestOf(encoded, q.query), question: q}
	redone := redoName(id, s.digest)
	if _, l, err := get[listing](ctx, c, c.registry, redone); err == nil && l.Ready {
		id = redone
	}
	err = c.withRoom(ctx, func() (err error) {
		j, attached, err = c.submitAs(ctx, id, s)
		return err
	})
	if lacksRoom(err) {
		err = fmt.Errorf("the server has no room for it (%w); raise the server's limits, or free room with regatta cluster cancel", err)
	}
	return j, attached, err
}

func (c *Conn) submitAs(ctx context.Context, id string, s *submission) (j *job, attached bool, err error) {
	q := s.question
	fresh := listing{Digest: s.digest, Source: s.source, Keep: q.Pace.Keep, Program: c.program()}
	if len(seal(fresh.Source)) > c.room()/4 {
		fresh.Source = shortened(filepath.Base(fresh.Source), c.room()/4)
	}
	if _, err := c.swapListing(ctx, id, fresh, 0); err != nil {
		return nil, false, err
	}
	entry, l, err := get[listing](ctx, c, c.registry, id)
	switch {
	case err != nil:
		return nil, false, err
	case l.Digest != s.digest:
		j, err = c.attachAcrossVersions(ctx, id, l, s)
		return j, true, err
	case l.Ready:
		if j, _, err = c.openListed(ctx, id); err != nil {
			return nil, false, err
		}
		return j, true, nil
	}
	compiling := time.Now()
	reference, err := compileTask(ctx, s.encoded, *q)
	if err != nil {
		return nil, false, err
	}
	q.Network = reference.network
	if q.TimeLimit > 0 {
		q.TimeLimit = max(q.TimeLimit-time.Since(compiling), 1)
	}
	if j, err = c.createJob(ctx, id, s.encoded, q); err != nil {
		return nil, false, err
	}
	l.Ready = true
	_, err = c.swapListing(ctx, id, l, entry.Revision())
	return j, false, err
}
