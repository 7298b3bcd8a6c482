// Package pipe is the process that the Python package talks to. It answers one request
// after another, so that a small solve does not pay for the start of a process.
//
// A request is a line of JSON, and then as many bytes of a CP-SAT model as that says.
// Until its answer the client may send the single bytes proceed, refuse and stop. Each
// line of output is an event in JSON, and the last event of a request has its answer.
// Both ends come in one wheel, so the protocol may change with any release.
package pipe

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/regatta-solver/regatta/internal/race/machine"
)

// What a client may send while a request runs.
const (
	proceed = 'p' // it has dealt with a solution
	refuse  = 'r' // it stops, and wants no solution after the last that it saw
	stop    = 's' // it stops, and wants the best so far
)

const (
	// heartbeat is how often an empty event wakes the client. On Windows, Python
	// handles no signal while it waits for a pipe.
	heartbeat = 200 * time.Millisecond
	// idleMemory is the most bytes that a process may hold between requests. One that holds
	// more has also begun to collect garbage at the pace of a large heap.
	idleMemory = 60 << 20
)

// Command runs the regatta command until ctx ends, and returns what it printed.
type Command func(ctx context.Context, args []string) (stdout, stderr string, status int)

// event is a line of output. It has one field, or none.
type event struct {
	Log      string    `json:"log,omitempty"`
	Bound    *float64  `json:"bound,omitempty"`
	Solution *response `json:"solution,omitempty"`
	Answer   *answer   `json:"answer,omitempty"`
}

// answer ends a request.
type answer struct {
	Error       string       `json:"error,omitempty"`
	Warnings    []string     `json:"warnings,omitempty"`
	Response    *response    `json:"response,omitempty"`
	Additional  [][]int64    `json:"additional,omitempty"`
	Pool        *pool        `json:"pool,omitempty"`
	Explanation *explanation `json:"explanation,omitempty"`
	Output      string       `json:"output,omitempty"` // of a command
	// Retire asks the client to end this process, rather than use it again.
	Retire bool `json:"retire,omitempty"`
}

// exchange is one request, from its arrival to its answer.
type exchange struct {
	request
	model     []byte
	start     time.Time
	memory    int64 // the default limit
	send      func(event)
	cancel    context.CancelFunc
	proceeded chan struct{}
	refused   atomic.Bool
}

// Serve answers requests until the input ends, as it does when the client dies. It then
// returns at once, even from the middle of a request. An interrupt stops the request
// that runs, if that allows it.
func Serve(in io.Reader, out io.Writer, interrupts <-chan os.Signal, command Command) error {
	var writing sync.Mutex
	encoder := json.NewEncoder(out)
	send := func(e event) {
		writing.Lock()
		defer writing.Unlock()
		if bad, ok := errors.AsType[*json.UnsupportedValueError](encoder.Encode(e)); ok {
			_ = encoder.Encode(event{Answer: &answer{Error: "the objective has the value " + bad.Str, Retire: true}})
		} // after any other error the client is gone, and the input ends
	}
	input, current := bufio.NewReader(in), &exchange{cancel: func() {}}
	memory := machine.Limit(0) // finding it takes as long as a small solve
	for {
		first, err := input.ReadByte()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if first != '{' {
			current.control(first)
			continue
		}
		_ = input.UnreadByte() // cannot fail after ReadByte
		current, err = readRequest(input)
		if err != nil {
			return err
		}
		ctx, cancel := context.WithCancel(context.Background())
		current.send, current.cancel, current.memory = send, cancel, memory
		for len(interrupts) > 0 { // from between requests
			<-interrupts
		}
		go current.serve(ctx, interrupts, command)
	}
}

func readRequest(input *bufio.Reader) (*exchange, error) {
	x := &exchange{start: time.Now(), proceeded: make(chan struct{}, 1)}
	line, err := input.ReadBytes('\n')
	if err == nil {
		err = json.Unmarshal(line, &x.request)
	}
	if err == nil {
		x.start = x.start.Add(-duration(x.Elapsed))
		x.model = make([]byte, x.Size)
		_, err = io.ReadFull(input, x.model)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read a request: %w", err)
	}
	return x, nil
}

func (x *exchange) control(b byte) {
	switch b {
	case proceed:
		select {
		case x.proceeded <- struct{}{}:
		default:
		}
	case refuse:
		x.refused.Store(true)
		x.cancel()
	case stop:
		x.cancel()
	}
}

func (x *exchange) serve(ctx context.Context, interrupts <-chan os.Signal, command Command) {
	defer x.cancel()
	answered := make(chan answer, 1)
	go func() { answered <- x.answer(ctx, command) }()
	beat := time.NewTicker(heartbeat)
	defer beat.Stop()
	for {
		select {
		case <-beat.C:
			x.send(event{})
		case <-interrupts:
			if x.Parameters.CatchInterrupt {
				x.cancel()
			}
		case a := <-answered:
			a.Retire = a.Retire || machine.InUse() > idleMemory
			x.send(event{Answer: &a})
			return
		}
	}
}
