package cluster

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

// A server takes no message past its max_payload. What an answer rests on goes
// to the object store, in chunks, when it does not fit. What is only advice is cut.

const (
	// leastPayload holds a state, a listing, and every request to JetStream.
	leastPayload = 1 << 10
	headerRoom   = 128
	mostInline   = 16 << 10
	mostChunk    = 128 << 10
)

// room is the most that a message may hold, beside its headers.
func (c *Conn) room() int { return int(c.nc.MaxPayload()) - headerRoom }

// upload drops old solutions if it needs their room.
func (j *job) upload(ctx context.Context, name string, data []byte) error {
	for freed := true; ; {
		err := j.retry(ctx, transferTime, func(ctx context.Context) error {
			meta := jetstream.ObjectMeta{Name: name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(j.room(), mostChunk))}}
			_, err := j.objects.Put(ctx, meta, bytes.NewReader(data))
			return err
		})
		if !lacksRoom(err) || !freed {
			return err
		}
		// One more attempt follows even if nothing is freed, since another machine may have been quicker.
		freed = j.dropOldSolutions(ctx)
	}
}

func (j *job) download(ctx context.Context, name string) (data []byte, err error) {
	err = j.retry(ctx, transferTime, func(ctx context.Context) error {
		// The library waits for a chunk until the deadline, even if cancelled, and none comes of a deleted object.
		var fetched []byte
		done := make(chan error, 1)
		go func() {
			var err error
			fetched, err = j.objects.GetBytes(ctx, name)
			done <- err
		}()
		select {
		case err := <-done:
			data = fetched
			return err
		case <-ctx.Done():
			return ctx.Err()
		}
	})
	return data, err
}

// pack returns a blob with which a state still fits in a message. The name of
// its object, if it needs one, starts with the prefix.
func (j *job) pack(ctx context.Context, prefix string, data []byte) (blob, error) {
	const restOfState = 640
	if len(data) <= min(mostInline, (j.room()-restOfState)/4*3) { // JSON spells three bytes in four
		return blob{Inline: data}, nil
	}
	name := prefix + rand.Text()
	return blob{Object: name}, j.upload(ctx, name, data)
}

func (j *job) unpack(ctx context.Context, b blob) ([]byte, error) {
	if b.Object == "" {
		return b.Inline, nil
	}
	return j.download(ctx, b.Object)
}

// reference stands for a sealed record that is kept as an object. It has no body,
// so a version that knows no references refuses it.
type reference struct {
	Object  string
	Version int
}

// fit returns a sealed record, or a reference to it if it is longer than room.
func (j *job) fit(ctx context.Context, sealed []byte, room int) ([]byte, error) {
	if len(sealed) <= room {
		return sealed, nil
	}
	name := "record-" + rand.Text()
	data, _ := json.Marshal(reference{name, formatVersion}) // plain data always encodes
	return data, j.upload(ctx, name, sealed)
}

// unfit returns the record for which fit gave the data.
func unfit[T any](ctx context.Context, j *job, data []byte) (record T, err error) {
	var r reference
	if bytes.HasPrefix(data, []byte(`{"Object":`)) && json.Unmarshal(data, &r) == nil {
		if data, err = j.download(ctx, r.Object); err != nil {
			return record, err
		}
	}
	return unseal[T](data)
}

// within seals as much of a status as fits, and gives up its warnings last.
func (s status) within(room int) []byte {
	for {
		data := seal(s)
		switch {
		case len(data) <= room:
			return data
		case len(s.FAC) > 0:
			s.FAC = firstHalf(s.FAC)
		case len(s.Running)+len(s.Strategies) > 0:
			s.Running, s.Strategies = firstHalf(s.Running), firstHalf(s.Strategies)
		case len(s.Faults) > 1:
			s.Faults = firstHalf(s.Faults)
		default:
			fault := strings.Join(s.Faults, "")
			s.Host, s.Left = shortened(s.Host, room/16), shortened(s.Left, room/4)
			if fault != "" {
				s.Faults = []string{shortened(fault, room/4)}
			}
			return seal(s)
		}
	}
}

// within seals as much of a batch as fits. Its shortest facts come first.
func (b batch) within(room int) []byte {
	data := seal(b)
	for len(data) > room && len(b.Facts)+len(b.FAC) > 0 {
		b.Facts, b.FAC = firstHalf(b.Facts), firstHalf(b.FAC)
		data = seal(b)
	}
	return data
}

func firstHalf[T any](list []T) []T { return list[:len(list)/2] }

// shortened returns a start of the text that takes about so many bytes at most, once sealed.
func shortened(text string, size int) string {
	for len(seal(text))-len(seal("")) > size {
		text = strings.ToValidUTF8(text[:len(text)*3/4], "")
	}
	return text
}
