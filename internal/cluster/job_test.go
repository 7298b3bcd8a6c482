package cluster

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/regatta-solver/regatta/internal/cluster/codec"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/model"
)

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v; want one with %q", err, text)
	}
}

func TestAWorkerWithAnotherFormatIsRefused(t *testing.T) {
	s := newSite(t)
	j, q := s.submit(t.Context(), "odd", queens(8), race.Config{})
	must(0, j.upload(t.Context(), questionObject, bytes.Replace(seal(q), []byte(`"Version":1`), []byte(`"Version":2`), 1)))
	s.addWorker(1)
	s.awaitLog("does not take part: it uses format version 2")
	_, err := s.solve("odd", queens(8), race.Config{})
	wantError(t, err, "format version 2")
	s.agree("the next job", queens(8), race.Config{})
}

func TestAWorkerWithAnotherNetworkTakesPart(t *testing.T) {
	s := newSite(t)
	j, q := s.submit(t.Context(), "odd", golomb(6, false), race.Config{})
	q.Network = "other"
	must(0, j.upload(t.Context(), questionObject, seal(q)))
	s.addWorker(2)
	if r := must(s.solve("odd", golomb(6, false), race.Config{})); r.Status != race.Optimum || r.Best.Objective != 17 {
		t.Errorf("got %+v", r)
	}
	s.awaitLog("shares clauses only with")
}

// byAnotherVersion submits a job, and marks it as another version's.
func (s *site) byAnotherVersion(id string, p *ir.Problem) *job {
	j, _ := s.submit(s.Context(), id, p, race.Config{})
	entry, l, err := get[listing](s.Context(), s.client, s.client.registry, id)
	l.Program = "v0.0.1"
	must(0, err)
	must(s.client.swap(s.Context(), s.client.registry, id, seal(l), entry.Revision()))
	return j
}

func TestAttachingToAJobThatAnotherVersionRead(t *testing.T) {
	s := newSite(t)
	relabelled, reworded := golomb(5, false), golomb(5, false)
	relabelled.Constraints[0].Kind = "another word"
	reworded.Constraints = append(reworded.Constraints, ir.Constraint{Body: ir.Const(1)})
	s.byAnotherVersion("relabelled", relabelled)
	old := s.byAnotherVersion("reworded", reworded)
	_, err := s.solve("reworded", golomb(6, false), race.Config{})
	wantError(t, err, "another problem")
	if s.state(old).End != nil {
		t.Error("a stranger ended the job")
	}
	s.addWorker(1)
	for _, id := range []string{"reworded", "reworded", "relabelled"} {
		if r := must(s.solve(id, golomb(5, false), race.Config{})); r.Status != race.Optimum || r.Best.Objective != 11 {
			t.Errorf("%s: got %+v", id, r)
		}
	}
	var names []string
	must(0, s.client.listings(t.Context(), func(entry jetstream.KeyValueEntry, _ listing) { names = append(names, entry.Key()) }))
	if slices.Sort(names); len(names) != 3 || !strings.HasPrefix(names[2], "reworded_redo-") {
		t.Errorf("the jobs are %q; only the reworded one should have been done again, once", names)
	}
}

func TestTheFingerprintFollowsTheNetwork(t *testing.T) {
	describe := func(presolve bool) string {
		var text strings.Builder
		compiledFor(t, golomb(6, false), query{Presolve: presolve}).programs[0].Net.Describe(&text)
		return text.String()
	}
	if once, again := describe(true), describe(true); once != again || once == describe(false) {
		t.Error("equal networks must have equal descriptions, and others not")
	}
}

func TestAWrongSolutionIsRefused(t *testing.T) {
	for cause, stored := range map[string]*storedSolution{
		"violated":      {Cost: 2, Values: blob{Inline: codec.AppendValues(nil, []int64{0, 1, 2})}},
		"not as stated": {Cost: 1, Values: blob{Inline: codec.AppendValues(nil, []int64{0, 1, 3})}},
		"cut short":     {Cost: 3, Values: blob{Inline: codec.AppendValues(nil, []int64{0, 1})}},
	} {
		s := newSite(t)
		j, _ := s.submit(t.Context(), "wrong", golomb(3, false), race.Config{})
		must(j.update(t.Context(), func(st *state) { st.Best = stored }))
		s.addWorker(1)
		s.awaitLog(cause)
		_, err := s.solve("wrong", golomb(3, false), race.Config{})
		wantError(t, err, cause)
	}
}

func TestAttachingNeedsTheSameQuestion(t *testing.T) {
	s := newSite(t)
	j, _ := s.submit(t.Context(), "mine", queens(8), race.Config{})
	_, err := s.solve("mine", queens(9), race.Config{})
	wantError(t, err, "another problem")
	_, err = s.solve("mine", queens(8), race.Config{All: true})
	wantError(t, err, "another problem")
	if s.state(j).End != nil {
		t.Error("a stranger ended the job")
	}
	wantError(t, s.client.Cancel(t.Context(), "absent"), "no job absent")
}

func TestLimitsEndAJobAndFreeItsWorkers(t *testing.T) {
	s := newSite(t)
	s.addWorker(2)
	if r := must(s.solve("conflicts", golomb(14, false), race.Config{ConflictLimit: 100})); r.Complete || r.Conflicts < 100 {
		t.Errorf("complete %v after %d conflicts", r.Complete, r.Conflicts)
	}
	s.awaitLog("job conflicts: ended")

	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
	defer cancel()
	s.submit(ctx, "orphan", queens(30), race.Config{All: true})
	s.awaitLog("job orphan: ended")
}

func TestAnEndedJobExpires(t *testing.T) {
	s := newSite(t)
	s.client.pace.Keep = 300 * time.Millisecond
	running, _ := s.submit(t.Context(), "running", queens(8), race.Config{})
	ended, _ := s.submit(t.Context(), "ended", queens(8), race.Config{})
	must(0, ended.cancel(t.Context()))
	Eventually(t, "the server drops the data by itself", func() bool {
		var left uint64
		for _, name := range streamsOf("ended") {
			left += must(s.client.js.Stream(t.Context(), name)).CachedInfo().State.Msgs
		}
		return left == 0
	})
	Eventually(t, "the job is swept", func() bool { return len(must(s.client.Jobs(t.Context()))) == 1 })
	if _, err := s.client.js.Stream(t.Context(), storeName("ended")); !errors.Is(err, jetstream.ErrStreamNotFound) {
		t.Errorf("its queue is left: %v", err)
	}
	must(running.download(t.Context(), problemObject))
}

func TestVerdictsOnAClusterLookPastAssumedRanges(t *testing.T) {
	const text = `var int: x; var int: y; var int: z; constraint int_times(y, y, x); constraint int_ne(y, 0);
constraint int_lin_eq([100000, -1], [z, y], 0); solve minimize x;`
	s := newSite(t)
	s.addWorker(1)
	solver := must(solve.New(must(fzn.Read(t.Context(), strings.NewReader(text), "m.fzn")).Problem, true))
	r := must(solver.Run(t.Context(), race.Config{Remote: s.client.Remote("open", Events{})}, solve.Goal{}))
	if r.Status != race.Optimum || r.Best.Objective != 1e10 {
		t.Errorf("got %+v", r)
	}
}

func TestJobsAreLoggedBehindTLS(t *testing.T) {
	cert, key := selfSigned(t)
	s := &site{T: t}
	server := must(StartServer(ServerConfig{Listen: "127.0.0.1:0", Store: t.TempDir(), CertFile: cert, KeyFile: key, ClientCAFile: cert, Log: s.log}))
	defer server.Close()
	admitted(t, Access{URL: server.URL(), CAFile: cert}, false)
	s.awaitLog("was refused: TLS")
	s.client = must(Connect(t.Context(), Access{URL: server.URL(), CAFile: cert, CertFile: cert, KeyFile: key}))
	defer s.client.Close()
	s.submit(t.Context(), "guarded", queens(4), race.Config{})
	s.awaitLog("job guarded ")
}

func TestOnlyWorkersWithTheClientsNetworkDropSolutionsFromParts(t *testing.T) {
	m := model.New()
	x := m.Ints("x", 6, 0, 5)
	m.Add(model.AllDifferent(x...))
	encoded, q := must(codec.Encode(problemOf(m))), question{query: query{Presolve: true}}
	descending := cube{{Var: 0, Op: engine.OpGE, Value: 5}}
	clients := must(compileTask(t.Context(), encoded, q)).network
	for network, want := range map[string]race.Status{clients: race.Unsatisfiable, "other": race.Satisfiable} {
		q.Network = network
		l := &lane{shift: &shift{question: q, task: must(compileTask(t.Context(), encoded, q))}}
		if got := must(l.task.solver.Run(t.Context(), l.partConfig(descending))).Status; got != want {
			t.Errorf("with the network %s, the part is %v", network, got)
		}
	}
}
