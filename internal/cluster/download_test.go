package cluster

import (
	"context"
	"errors"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/regatta-solver/regatta/internal/race"
)

// stalledObjects cancels a download that has begun, and then ignores that as the library does.
type stalledObjects struct {
	jetstream.ObjectStore
	cancel  func()
	release <-chan struct{}
}

func (s stalledObjects) GetBytes(context.Context, string, ...jetstream.GetObjectOpt) ([]byte, error) {
	s.cancel()
	<-s.release
	return nil, nil
}

func TestACancelEndsAStalledDownload(t *testing.T) {
	j, _ := newSite(t).submit(t.Context(), "stalled", golomb(3, false), race.Config{})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	j.objects = stalledObjects{j.objects, cancel, t.Context().Done()}
	if _, err := j.download(ctx, problemObject); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
