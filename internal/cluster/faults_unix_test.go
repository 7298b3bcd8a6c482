//go:build unix

package cluster_test

import (
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/regatta-solver/regatta/internal/cluster"
)

func newRig(t *testing.T) *rig {
	r := &rig{t: t, store: t.TempDir()}
	r.serve("127.0.0.1:0")
	return r
}

func (p *process) wantExit(status int) {
	p.t.Helper()
	if _ = p.Wait(); p.ProcessState.ExitCode() != status {
		p.t.Errorf("%v: %v, want %d", p.Args[1:], p.ProcessState, status)
	}
}

func TestAStoreServesOneServerAtATime(t *testing.T) {
	r := newRig(t)
	second := start(t, "cluster", "serve", "--listen", "127.0.0.1:0", "--store", r.store)
	second.await("is in use by another server")
	second.wantExit(1)
	r.server.kill()
	r.serve("127.0.0.1:0")
}

func TestAnEmptyStoreLosesNoSolutionAndNoWorker(t *testing.T) {
	r := newRig(t)
	r.addWorker()
	problem := ruler(t, 14, 400, true)
	plain := start(t, "--server", r.url, "--job", "lost", problem)
	plain.await(`\no \d+`)
	inJSON := start(t, "--server", r.url, "--job", "lost", "--json", "--all", problem)
	inJSON.await(`all_solutions`)
	r.server.kill()
	r.store = t.TempDir()
	r.serve(strings.TrimPrefix(r.url, "nats://"))

	plain.await(`(?s)\ns SATISFIABLE\nv <instantiation.*lost its data`)
	inJSON.await(`"status":"satisfiable","error":"[^"]*lost its data.*"complete":false,"solution":\{"x\[0\]":0`)
	for _, client := range []*process{plain, inJSON} {
		client.wantExit(1)
		answer := filepath.Join(t.TempDir(), "answer")
		if err := os.WriteFile(answer, []byte(client.out.String()), 0o600); err != nil {
			t.Fatal(err)
		}
		start(t, "check", problem, answer).wantExit(0)
	}
	// The same worker takes another problem under the same id.
	const want = "{Status:optimum Complete:true Objective:17 Solutions:0}"
	if got := start(t, "--server", r.url, "--job", "lost", "--json", ruler(t, 6, 40, true)).answer(); got != want {
		t.Errorf("the next job gives %s", got)
	}
}

// A power cut takes a server that does not sync back to an earlier store.
func TestAStoreThatGoesBackGivesTheCountOrAnError(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	t.Parallel()
	args := []string{"--json", "--count", ruler(t, 7, 30, false)}
	want := start(t, append(args, "-p", "1")...).answer()
	r := underWay(t, args)
	earlier := t.TempDir()
	for _, worker := range r.workers {
		worker.send(syscall.SIGSTOP)
	}
	r.server.kill()
	cluster.Must(0, os.CopyFS(earlier, os.DirFS(r.store)))
	address := strings.TrimPrefix(r.url, "nats://")
	r.serve(address)
	conn := cluster.Must(cluster.Connect(t.Context(), cluster.Access{URL: r.url, Token: token}))
	defer conn.Close()
	settled := conn.SettledParts(t.Context(), r.id)
	for _, worker := range r.workers {
		worker.send(syscall.SIGCONT)
	}
	cluster.Eventually(t, "more parts are settled", func() bool {
		return conn.SettledParts(t.Context(), r.id) > settled+5 || r.client.out.String() != ""
	})
	r.server.kill()
	r.store = earlier
	r.serve(address)
	if failed := strings.Contains(r.client.await(`\{.*\}\n`), "were lost"); failed {
		r.client.wantExit(1)
	} else if got := r.client.answer(); got != want {
		t.Errorf("the cluster has %s; one machine has %s", got, want)
	}
}

func TestAClientThatAttachedOnlyLeaves(t *testing.T) {
	r := newRig(t)
	r.addWorker()
	job := []string{"--server", r.url, "--job", "long", ruler(t, 14, 400, true)}
	owner := start(t, append(job, "-t", "10m")...)
	owner.await(`\no \d+`)
	for _, limit := range [][]string{{"-t", "1"}, {"--target", "400"}, nil} {
		guest := start(t, append(job, limit...)...)
		if limit == nil {
			guest.await(`\no \d+`)
			guest.send(syscall.SIGINT)
		}
		guest.await(`s (SATISFIABLE|UNKNOWN)\n`)
		guest.wantExit(0)
		if state := start(t, "cluster", "jobs", "--server", r.url).await(`long +(\w+)`); state != "running" {
			t.Fatalf("after a client with %q, the job has %s", limit, state)
		}
	}
	owner.send(syscall.SIGINT)
	r.workers[0].await("job long: ended")
}

func TestTheServerLogs(t *testing.T) {
	r := newRig(t)
	r.addWorker()
	r.server.await(`\d:\d\d 127\.0\.0\.1:\d+ connected`)
	start(t, "--server", r.url, "--job", "small", ruler(t, 4, 9, true)).wantExit(0)
	r.server.await(`(?s)job small started, on ".*problem.xml".*job small ended`)
	r.server.await(`127\.0\.0\.1:\d+ left`)

	// The process's clean-up checks that no secret is logged.
	start(t, "cluster", "jobs", "--server", strings.Replace(r.url, "//", "//user:wrong-secret@", 1), "--token-file", tokenFile(t)).wantExit(1)
	r.server.await(`127\.0\.0\.1:\d+ was refused: Authentication`)
	garbled, err := net.Dial("tcp", strings.TrimPrefix(r.url, "nats://"))
	if err != nil {
		t.Fatal(err)
	}
	defer garbled.Close()
	if _, err := garbled.Write([]byte("CONNECT {my-secret\r\n")); err != nil {
		t.Fatal(err)
	}
	r.server.await(garbled.LocalAddr().String() + ` (was refused|left)`)

	// A file where a job's folder belongs makes the store fail.
	if err := os.WriteFile(filepath.Join(r.store, "jetstream", "$G", "streams", "KV_regatta-job-blocked"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	start(t, "--server", r.url, "--job", "blocked", ruler(t, 4, 9, true))
	r.server.await(`(error|warning): .*regatta-job-blocked`)
}

func tokenFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "token")
	if err := os.WriteFile(path, []byte("another-secret\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
