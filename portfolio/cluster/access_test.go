package cluster_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/portfolio"
	"github.com/regatta-solver/regatta/portfolio/cluster"
)

func TestEachFileOfAccessIsRead(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing.pem")
	config := cluster.ServerConfig{Listen: "127.0.0.1:0", Store: t.TempDir(), Token: "t"}
	server, err := cluster.StartServer(config)
	check(t, err)
	defer server.Close()
	for _, access := range []cluster.Access{{CAFile: missing}, {CredentialsFile: missing}, {CertFile: missing, KeyFile: missing}} {
		access.Log = func(line string) { t.Log(line) }
		if _, err := cluster.Connect(t.Context(), server.URL(), access); err == nil || !strings.Contains(err.Error(), "missing.pem") {
			t.Errorf("%+v: got %v", access, err)
		}
	}
	config.Store, config.CertFile, config.KeyFile, config.ClientCAFile = t.TempDir(), missing, missing, missing
	if _, err := cluster.StartServer(config); err == nil || !strings.Contains(err.Error(), "missing.pem") {
		t.Errorf("got %v", err)
	}
}

func TestAProgramFindsTheTokenOfItsUsersServer(t *testing.T) {
	become := func(home string) {
		for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
			t.Setenv(name, home)
		}
	}
	become(t.TempDir())
	server, err := cluster.StartServer(cluster.ServerConfig{Listen: "127.0.0.1:0", Store: t.TempDir()})
	check(t, err)
	defer server.Close()
	c, err := cluster.Connect(t.Context(), server.URL(), cluster.Access{})
	check(t, err)
	c.Close()

	become(t.TempDir())
	if _, err := cluster.Connect(t.Context(), server.URL(), cluster.Access{}); err == nil || !strings.Contains(err.Error(), "refused") {
		t.Errorf("another user gets %v", err)
	}
	become("")
	if _, err := cluster.StartServer(cluster.ServerConfig{Listen: "127.0.0.1:0", Store: t.TempDir()}); err == nil || !strings.Contains(err.Error(), "must be given one") {
		t.Errorf("a user without a home folder gets %v", err)
	}
}

func TestCancelEndsAJobWithItsBest(t *testing.T) {
	c, _ := connected(t)
	m := model.New()
	marks := m.Ints("mark", 16, 0, 400)
	var distances []model.Expr
	for i := range marks {
		for j := range i {
			distances = append(distances, model.Sub(marks[i], marks[j]))
		}
	}
	m.Add(model.Increasing(marks...), model.AllDifferent(distances...))
	m.Minimize(marks[15])
	id, found := cluster.NewJobID(), 0
	for _, err := range portfolio.Improving(t.Context(), m, c.Job(id)) {
		if err != nil {
			if !errors.Is(err, portfolio.ErrIncomplete) || found == 0 {
				t.Errorf("after %d solutions, got %v", found, err)
			}
			return
		}
		if found++; found == 1 {
			check(t, c.Cancel(t.Context(), id))
		}
	}
	t.Error("the job ran to its end")
}

func TestAResultSaysThatNoWorkerTookTheJob(t *testing.T) {
	c, stopWorker := connected(t)
	stopWorker()
	m := model.New()
	m.Int("x", 0, 9)
	go func() {
		for c.Cancel(t.Context(), "alone") != nil && t.Context().Err() == nil {
			time.Sleep(time.Millisecond)
		}
	}()
	result, err := portfolio.Solve(t.Context(), m, c.Job("alone"))
	check(t, err)
	if result.Status != portfolio.Unknown || !strings.Contains(strings.Join(result.Faults, ""), "no worker took job alone") {
		t.Errorf("got %+v", result)
	}
}

func TestAPoolIsOneJob(t *testing.T) {
	c, _ := connected(t)
	m := model.New()
	m.Maximize(m.Int("x", 0, 9))
	pool, err := portfolio.SolvePool(t.Context(), m, 2, c.Job("pool"))
	check(t, err)
	if !pool.Complete || len(pool.Solutions) != 2 || pool.Solutions[1].Objective != 8 {
		t.Errorf("got %+v", pool)
	}
}
