package cluster

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// partsWinner is credited with an answer that the parts gave together.
const partsWinner = "subproblems"

// pullTime is how long an idle core waits for a part before it looks at the queue.
const pullTime = time.Second

// lane is one core that takes parts.
type lane struct {
	*shift
	index int
	queue jetstream.Consumer
}

func (s *shift) takeParts(ctx context.Context, index int) error {
	queue, err := ask(ctx, s.Conn, func(ctx context.Context) (jetstream.Consumer, error) {
		return s.js.Consumer(ctx, storeName(s.id), partsConsumer)
	})
	if err != nil {
		return err
	}
	l := &lane{s, index, queue}
	// The core that finishes the last part audits at once. Idle ones stand in for it later.
	for busy, drainedBefore := false, false; ; {
		message, err := l.pull(ctx, !busy)
		if err == nil && message == nil && busy {
			err = l.postStatus(ctx) // the job may end before the next one is due
		}
		drained := false
		if err == nil && message != nil {
			err = l.handle(ctx, message)
		} else if err == nil {
			if drained, err = l.drained(ctx); drained && (busy || drainedBefore) {
				err = l.audit(ctx)
			}
		}
		if err != nil {
			return err
		}
		busy, drainedBefore = message != nil, drained
	}
}

// pull returns nil if there is no part.
func (l *lane) pull(ctx context.Context, wait bool) (jetstream.Msg, error) {
	return ask(ctx, l.Conn, func(ctx context.Context) (jetstream.Msg, error) {
		fetch := l.queue.FetchNoWait
		if wait {
			fetch = func(n int) (jetstream.MessageBatch, error) { return l.queue.Fetch(n, jetstream.FetchMaxWait(pullTime)) }
		}
		messages, err := fetch(1)
		if err != nil {
			return nil, err
		}
		select {
		case message, some := <-messages.Messages():
			if some || errors.Is(messages.Error(), nats.ErrTimeout) {
				return message, nil
			}
			return nil, messages.Error()
		case <-ctx.Done():
			return nil, ctx.Err() // a part that comes now is delivered again after its lease
		}
	})
}

func (l *lane) drained(ctx context.Context) (bool, error) {
	info, err := ask(ctx, l.Conn, l.queue.Info)
	return err == nil && info.NumPending == 0 && info.NumAckPending == 0, err
}

// starving reports whether a core waits for a part, and none is queued.
func (l *lane) starving(ctx context.Context) bool {
	info, err := ask(ctx, l.Conn, l.queue.Info)
	return err == nil && info.NumPending == 0 && info.NumWaiting > 0
}

// audit ends the job if the outcomes cover everything. Otherwise the server has
// lost parts in a crash, and it queues them again.
func (l *lane) audit(ctx context.Context) error {
	reliedOn := noSolution
	open, err := l.readLedger(ctx, func(o outcome) {
		if o.Below != nil {
			reliedOn = min(reliedOn, *o.Below)
		}
	})
	if err != nil {
		return err
	}
	if len(open) == 0 {
		return l.conclude(ctx, reliedOn)
	}
	for _, p := range open {
		if err := l.enqueue(ctx, p); err != nil {
			return err
		}
	}
	return nil
}

// conclude ends the job, unless the server has lost the solution that the outcomes rely on.
func (l *lane) conclude(ctx context.Context, reliedOn int64) error {
	var lost error
	err := l.save(ctx, func(st state) string {
		if st.cost() > reliedOn {
			lost = errResultsLost
			return ""
		}
		return partsWinner
	})
	return cmp.Or(err, lost)
}

// handle holds a part's lease until the part is settled, or hands it back.
func (l *lane) handle(ctx context.Context, message jetstream.Msg) error {
	_, release := alongside(ctx, func(holding context.Context) {
		for pause(holding, l.question.Pace.Lease/4) {
			_ = message.InProgress() // at worst the part is searched twice
		}
	})
	err := l.settle(ctx, message.Data())
	release()
	if err != nil {
		_ = message.Nak() // at worst it waits out its lease
		return err
	}
	acking, cancel := l.linked(ctx)
	defer cancel()
	acking, stop := context.WithTimeout(acking, l.question.Pace.Lease)
	defer stop()
	_ = message.DoubleAck(acking) // at worst it comes again, and is found settled
	return nil
}

// settle gives a part its outcome, unless it has one, and queues the children of
// the outcome that stands.
func (l *lane) settle(ctx context.Context, data []byte) error {
	p, err := unfit[part](ctx, l.job, data)
	if err != nil {
		return err
	}
	if !l.task.wellFormed(p.Cube) {
		return errors.New("a subproblem names a variable that the problem lacks")
	}
	o, err := l.outcomeOf(ctx, p)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		o, err = l.record(ctx, p)
	}
	if err != nil {
		return err
	}
	for _, child := range p.children(o) {
		if err := l.enqueue(ctx, child, jetstream.WithMsgID(child.Name)); err != nil {
			return err
		}
	}
	return nil
}

func (l *lane) record(ctx context.Context, p part) (outcome, error) {
	o, err := l.explore(ctx, p)
	if err != nil {
		return o, err
	}
	o.Part = p.digest()
	if best := l.hub.view().best; best != nil {
		o.Below = &best.Cost
	}
	// The outcome relies on this machine's best solution, so that is stored first.
	if err := l.save(ctx, nil); err != nil {
		return o, err
	}
	data, err := l.fit(ctx, seal(o), l.room())
	if err != nil {
		return o, err
	}
	first, err := l.swap(ctx, l.bucket, partKeys+p.Name, data, 0)
	if err == nil && !first {
		return l.outcomeOf(ctx, p)
	}
	return o, err
}
