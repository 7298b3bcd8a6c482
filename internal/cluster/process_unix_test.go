//go:build unix

package cluster_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/regatta-solver/regatta/internal/cluster"
	"github.com/regatta-solver/regatta/internal/ui/cli"
)

const (
	asProgram = "REGATTA_TEST_AS_PROGRAM"
	token     = "the-secret"
)

func TestMain(m *testing.M) {
	if config := os.Getenv(asServer); config != "" {
		runOtherServer(config)
	}
	if os.Getenv(asProgram) != "" {
		os.Exit(cli.Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

type output struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (o *output) Write(data []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(data)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

type process struct {
	*exec.Cmd
	t           *testing.T
	out, errors output
}

func start(t *testing.T, args ...string) *process {
	return startWith(t, []string{"REGATTA_TOKEN=" + token}, args...)
}

func startWith(t *testing.T, environment []string, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), os.Args[0], args...), t: t}
	p.Env = append(append(os.Environ(), asProgram+"=1", "GORACE=atexit_sleep_ms=0"), environment...)
	p.Stdout, p.Stderr = &p.out, &p.errors
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = p.Wait()
		if said := p.out.String() + p.errors.String(); t.Failed() || strings.Contains(said, "secret") || strings.Contains(said, "DATA RACE") {
			t.Errorf("%v said:\n%s", args, said)
		}
	})
	return p
}

// await returns the pattern's last group, once the process has printed it.
func (p *process) await(pattern string) string {
	var match []string
	cluster.Eventually(p.t, pattern, func() bool {
		match = regexp.MustCompile(pattern).FindStringSubmatch(p.out.String() + p.errors.String())
		return match != nil
	})
	return match[len(match)-1]
}

func (p *process) send(signal syscall.Signal) {
	if err := p.Process.Signal(signal); err != nil {
		p.t.Fatal(err)
	}
}

func (p *process) kill() {
	p.send(syscall.SIGKILL)
	_ = p.Wait()
}

func (p *process) answer() string {
	p.await(`\}\n`)
	var a struct {
		Status               string
		Complete             bool
		Objective, Solutions int64
	}
	if err := json.Unmarshal([]byte(p.out.String()), &a); err != nil || p.Wait() != nil {
		p.t.Fatalf("no answer: %v", err)
	}
	if a.Status == "optimum" {
		a.Solutions = 0
	}
	return fmt.Sprintf("%+v", a)
}

// rig is a server, two workers and a client, each a process.
type rig struct {
	t              *testing.T
	store, url, id string
	args           []string
	server, client *process
	workers        []*process
}

func (r *rig) serve(address string) {
	r.server = start(r.t, "cluster", "serve", "--listen", address, "--store", r.store)
	r.url = r.server.await(`listening on (\S+)\n`)
}

func (r *rig) addWorker() {
	r.workers = append(r.workers, start(r.t, "cluster", "work", "--server", r.url, "-p", "1"))
}

// underWay returns once some parts are settled.
func underWay(t *testing.T, args []string) *rig {
	r := &rig{t: t, store: t.TempDir(), args: args}
	r.serve("127.0.0.1:0")
	r.addWorker()
	r.addWorker()
	for _, worker := range r.workers {
		worker.await("waiting for jobs")
	}
	conn, err := cluster.Connect(t.Context(), cluster.Access{URL: r.url, Token: token})
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	r.client = start(t, append(args, "--server", r.url)...)
	r.id = r.client.await(`job (\w+) started`)
	cluster.Eventually(t, "parts are settled", func() bool {
		return conn.SettledParts(t.Context(), r.id) >= 2 || r.client.out.String() != ""
	})
	return r
}

func file(t *testing.T, kind, variables, constraints, objective string) string {
	path := filepath.Join(t.TempDir(), "problem.xml")
	text := fmt.Sprintf(`<instance format="XCSP3" type=%q><variables>%s</variables><constraints>%s</constraints>%s</instance>`, kind, variables, constraints, objective)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func ruler(t *testing.T, marks, length int, minimise bool) string {
	constraints := "<intension>eq(x[0],0)</intension><ordered><list>x[]</list><operator>lt</operator></ordered><allDifferent>"
	for j := range marks {
		for i := range j {
			constraints += fmt.Sprintf(" sub(x[%d],x[%d])", j, i)
		}
	}
	kind, objective := "CSP", ""
	if minimise {
		kind, objective = "COP", fmt.Sprintf("<objectives><minimize>x[%d]</minimize></objectives>", marks-1)
	}
	return file(t, kind, fmt.Sprintf(`<array id="x" size="[%d]">0..%d</array>`, marks, length), constraints+"</allDifferent>", objective)
}

func TestAnswersSurviveMishaps(t *testing.T) {
	mishaps := map[string]func(r *rig){
		"workers are killed": func(r *rig) {
			r.workers[0].kill()
			r.workers[1].kill()
			r.workers = nil
			r.addWorker()
		},
		"a worker joins and one leaves": func(r *rig) {
			r.addWorker()
			r.workers[2].await("joined")
			r.workers[0].send(syscall.SIGTERM)
		},
		"the server is killed and restarts": func(r *rig) {
			r.server.kill()
			r.serve(strings.TrimPrefix(r.url, "nats://"))
		},
		"the client is killed and attaches": func(r *rig) {
			r.client.kill()
			r.client = start(r.t, append(r.args, "--server", r.url, "--job", r.id)...)
			r.client.await("attached")
		},
	}
	for question, args := range map[string][]string{
		"count":         {"--json", "--count", ruler(t, 7, 30, false)},
		"optimum":       {"--json", ruler(t, 9, 60, true)},
		"unsatisfiable": {"--json", ruler(t, 9, 43, false)},
	} {
		if testing.Short() && question != "count" {
			continue // the proofs take minutes under the race detector
		}
		want := start(t, append(args, "-p", "1")...).answer()
		for name, mishap := range mishaps {
			t.Run(question+"/"+name, func(t *testing.T) {
				t.Parallel()
				r := underWay(t, args)
				// The workers stand still meanwhile, so that the job cannot outrun the mishap.
				for _, worker := range r.workers {
					worker.send(syscall.SIGSTOP)
				}
				if r.client.out.String() != "" {
					t.Skip("the job ended before the mishap")
				}
				mishap(r)
				for _, worker := range r.workers {
					worker.send(syscall.SIGCONT)
				}
				if got := r.client.answer(); got != want {
					t.Errorf("the cluster has %s; one machine has %s", got, want)
				}
			})
		}
	}
}

func TestAWrongTokenIsRefused(t *testing.T) {
	r := &rig{t: t, store: t.TempDir()}
	r.serve("127.0.0.1:0")
	wrong := tokenFile(t)
	for _, args := range [][]string{{"cluster", "work"}, {ruler(t, 3, 5, false)}} {
		p := start(t, append(args, "--server", r.url, "--token-file", wrong)...)
		if p.await("refused the credentials"); p.Wait() == nil || p.ProcessState.ExitCode() != 1 {
			t.Errorf("%v: %v", args, p.ProcessState)
		}
	}
}

func TestAnInterruptedClientPrintsItsBestAndFreesTheWorkers(t *testing.T) {
	r := &rig{t: t, store: t.TempDir()}
	r.serve("127.0.0.1:0")
	r.addWorker()
	client := start(t, "--server", r.url, ruler(t, 14, 400, true))
	id := client.await(`^c job (\w+) started\no \d+`)
	start(t, "cluster", "jobs", "--server", r.url).await(id + ` +running`)
	client.send(syscall.SIGINT)
	if client.await("s SATISFIABLE\nv <instantiation"); client.Wait() != nil {
		t.Error(client.ProcessState)
	}
	r.workers[0].await("job " + id + ": ended")
}
