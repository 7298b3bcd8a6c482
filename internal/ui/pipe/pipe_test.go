package pipe

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
)

// The Python package's tests cover what is asked. These cover the exchange itself, for the race detector.

// countless has more solutions than a test could list.
const countless = `variables { domain: [0, 1000000] } variables { domain: [0, 1000000] }`

type client struct {
	*testing.T
	requests   *io.PipeWriter
	events     *json.Decoder
	interrupts chan os.Signal
	served     chan error
}

func newClient(t *testing.T, command Command) *client {
	in, requests := io.Pipe()
	events, out := io.Pipe()
	c := &client{t, requests, json.NewDecoder(events), make(chan os.Signal, 1), make(chan error, 1)}
	go func() { c.served <- Serve(in, out, c.interrupts, command) }()
	t.Cleanup(func() {
		requests.Close()
		events.Close()
	})
	return c
}

func (c *client) write(text string) {
	if _, err := io.WriteString(c.requests, text); err != nil {
		c.Fatal(err)
	}
}

// next skips heartbeats.
func (c *client) next() (e event) {
	for e == (event{}) {
		if err := c.events.Decode(&e); err != nil {
			c.Fatal(err)
		}
	}
	return e
}

func (c *client) enumerate(model string) {
	const parameters = `{"enumerate_all_solutions":true,"num_workers":2,"solution_pool_size":1,"catch_sigint_signal":true}`
	c.write(fmt.Sprintf(`{"kind":"solve","text":true,"solutions":true,"parameters":%s,"size":%d}`+"\n%s", parameters, len(model), model))
}

func TestEachWayToStopAnswersWithTheLastSolutionShown(t *testing.T) {
	c := newClient(t, nil)
	for name, end := range map[string]func(){
		"refuse":    func() { c.write(string(refuse)) },
		"stop":      func() { c.write(string(stop)) },
		"interrupt": func() { c.interrupts <- os.Interrupt },
	} {
		c.enumerate(countless)
		c.next()
		c.write(string(proceed))
		last := c.next().Solution
		end()
		got := c.next().Answer.Response
		if got.Status != feasible || !slices.Equal(got.Solution, last.Solution) {
			t.Errorf("%s: the answer is %+v after %+v", name, got, last)
		}
	}
}

func TestALateStopDoesNotReachTheNextRequest(t *testing.T) {
	c := newClient(t, nil)
	for range 2 {
		c.write(string(stop))
		c.interrupts <- os.Interrupt
		c.enumerate(`variables { domain: [1, 5] }`)
		shown, e := 0, c.next()
		for ; e.Answer == nil; e = c.next() {
			shown++
			c.write(string(proceed))
		}
		if shown != 5 || e.Answer.Response.Status != optimal {
			t.Errorf("%d solutions, then %+v", shown, e.Answer.Response)
		}
	}
}

func TestTheEndOfTheInputDoesNotWaitForARequest(t *testing.T) {
	c := newClient(t, func(context.Context, []string) (string, string, int) {
		<-t.Context().Done()
		return "", "", 0
	})
	c.write(`{"kind":"command"}` + "\n")
	c.requests.Close()
	if err := <-c.served; err != nil {
		t.Error(err)
	}
}

func TestAMalformedRequestIsAnError(t *testing.T) {
	for _, input := range []string{"{", "{]\n", `{"size":-1}` + "\n", `{"size":9}` + "\nshort"} {
		if Serve(strings.NewReader(input), io.Discard, nil, nil) == nil {
			t.Errorf("%q was taken", input)
		}
	}
}
