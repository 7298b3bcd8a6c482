package cluster

import (
	"context"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/internal/cluster/codec"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/model"
)

// site is a server on loopback, and what its connections have logged.
type site struct {
	*testing.T
	url    string
	client *Conn
	mu     sync.Mutex
	lines  []string
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func serve(t *testing.T, config ServerConfig) string {
	config.Listen, config.Store = "127.0.0.1:0", t.TempDir()
	options := must(config.options())
	options.Authorization = config.Token
	options.SyncAlways = false // the disk would set the pace
	server := must(start(options, newServerLog("", nil)))
	t.Cleanup(server.Close)
	return server.URL()
}

func newSite(t *testing.T) *site {
	s := &site{T: t, url: serve(t, ServerConfig{})}
	s.client = s.connect()
	s.client.pace.Parts = 6
	return s
}

func (s *site) log(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lines = append(s.lines, line)
}

func (s *site) connect() *Conn {
	c := must(Connect(s.Context(), Access{URL: s.url, Log: s.log}))
	s.Cleanup(c.Close)
	return c
}

func (s *site) addWorker(cores int) {
	c := s.connect()
	var working sync.WaitGroup
	working.Go(func() {
		if err := c.Work(s.Context(), cores); err != nil {
			s.Error(err)
		}
	})
	s.Cleanup(working.Wait)
}

// Eventually waits for a condition. Its limit only keeps a failure from hanging.
func Eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("never happened: %s", what)
		}
	}
}

func (s *site) awaitLog(text string) {
	s.Helper()
	Eventually(s.T, text, func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		return slices.ContainsFunc(s.lines, func(line string) bool { return strings.Contains(line, text) })
	})
}

func (s *site) solve(id string, p *ir.Problem, config race.Config) (*race.Result, error) {
	ctx, cancel := context.WithTimeout(s.Context(), 2*time.Minute)
	defer cancel()
	config.Remote = s.client.Remote(id, Events{})
	return race.Run(ctx, p, config)
}

// submit starts a job that no client watches.
func (s *site) submit(ctx context.Context, id string, p *ir.Problem, config race.Config) (*job, *question) {
	q := s.client.newQuestion(p, true, config)
	deadline, _ := ctx.Deadline()
	q.limitTo(deadline)
	j, _, err := s.client.submit(ctx, id, p, q)
	if err != nil {
		s.Fatal(err)
	}
	return j, q
}

func (s *site) state(j *job) state { return must(j.update(s.Context(), func(*state) {})) }

func compiledFor(t *testing.T, p *ir.Problem, q query) *compiled {
	return must(compileTask(t.Context(), must(codec.Encode(p)), question{query: q}))
}

func problemOf(m *model.Model) *ir.Problem { return must((*ir.Handle)(m).Problem()) }

func queens(n int) *ir.Problem {
	m := model.New()
	q := m.Ints("q", n, 0, n-1)
	var up, down []model.Expr
	for i := range q {
		up, down = append(up, model.Add(q[i], i)), append(down, model.Sub(q[i], i))
	}
	m.Add(model.AllDifferent(q...), model.AllDifferent(up...), model.AllDifferent(down...))
	return problemOf(m)
}

// golomb minimises a ruler's length or, with maximize, maximises its negation.
func golomb(n int, maximize bool) *ir.Problem {
	m := model.New()
	marks := m.Ints("mark", n, 0, n*n)
	var distances []model.Expr
	for j := range marks {
		for i := range j {
			distances = append(distances, model.Sub(marks[j], marks[i]))
		}
	}
	m.Add(model.Eq(marks[0], 0), model.Increasing(marks...), model.AllDifferent(distances...))
	if maximize {
		m.Maximize(model.Neg(marks[n-1]))
	} else {
		m.Minimize(marks[n-1])
	}
	return problemOf(m)
}
