//go:build unix

package cluster_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/regatta-solver/regatta/internal/cluster"
)

// asServer names a configuration file, with which the test binary stands in for nats-server.
const asServer = "REGATTA_TEST_AS_NATS"

func runOtherServer(config string) {
	s := cluster.Must(server.NewServer(cluster.Must(server.ProcessConfigFile(config))))
	s.Start()
	fmt.Println("listening on", s.ClientURL())
	s.WaitForShutdown()
	os.Exit(0)
}

// limitedRig has a plain NATS server, with settings for itself and for its one account.
func limitedRig(t *testing.T, settings, jetStream, account string) *rig {
	t.Parallel()
	r := &rig{t: t, store: t.TempDir()}
	config := filepath.Join(r.store, "nats.conf")
	cluster.Must(0, os.WriteFile(config, fmt.Appendf(nil, `listen: "127.0.0.1:-1"
%s
jetstream { store_dir: %q, %s }
accounts { A { jetstream { %s }, users: [{user: u, password: p}] } }
no_auth_user: u`, settings, r.store, jetStream, account), 0o600))
	r.server = startWith(t, []string{asServer + "=" + config})
	r.url = r.server.await(`listening on (\S+)\n`)
	return r
}

func (r *rig) run(args ...string) *process {
	return startWith(r.t, []string{"REGATTA_TOKEN=", "HOME=" + r.store, "XDG_CACHE_HOME="}, append(args, "--server", r.url)...)
}

func (r *rig) want(want string, args ...string) *process {
	r.t.Helper()
	p := r.run(append(args, "--json")...)
	if got := p.answer(); got != want {
		r.t.Errorf("%v gives %s, want %s", args, got, want)
	}
	return p
}

func (r *rig) wantFailure(pattern string, args ...string) {
	r.t.Helper()
	p := r.run(args...)
	p.await(pattern)
	p.wantExit(1)
}

func (r *rig) streams() int {
	nc := cluster.Must(nats.Connect(r.url))
	defer nc.Close()
	return cluster.Must(cluster.Must(jetstream.New(nc)).AccountInfo(r.t.Context())).Streams
}

func counted(n int) string {
	return fmt.Sprintf("{Status:satisfiable Complete:true Objective:0 Solutions:%d}", n)
}

// bulky has so many solutions, each of which takes 8 bytes for each unit of width.
func bulky(t *testing.T, solutions, width int) string {
	return file(t, "CSP", fmt.Sprintf(`<var id="x">1..%d</var><array id="w" size="[%d]">1125899906842624</array>`, solutions, width), "", "")
}

func TestASmallMaxPayload(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	r := limitedRig(t, "max_payload: 1024", "", "")
	worker := r.run("cluster", "work", "-p", "2")
	r.want("{Status:optimum Complete:true Objective:34 Solutions:0}", ruler(t, 8, 64, true))
	r.want(counted(10), "--count", ruler(t, 7, 25, false))
	wantDistinct(t, r.want(counted(5), "--all", bulky(t, 5, 1000)).out.String())

	deep := filepath.Join(t.TempDir(), strings.Repeat(strings.Repeat("<", 90)+"/", 8), "problem.xml")
	cluster.Must(0, os.MkdirAll(filepath.Dir(deep), 0o700))
	cluster.Must(0, os.Rename(ruler(t, 4, 9, true), deep))
	r.want(shortestRuler, deep)
	if said := worker.errors.String(); strings.Contains(said, "not take part") || strings.Contains(said, "lost") {
		t.Errorf("the worker says:\n%s", said)
	}
}

func TestTooSmallAMaxPayloadIsRefused(t *testing.T) {
	limitedRig(t, "max_payload: 512", "", "").wantFailure("max_payload .* must be at least 1024", "cluster", "jobs")
}

func TestLimitsOnBytes(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	t.Parallel()
	const required = "max_bytes_required: true, "
	for name, limits := range map[string][2]string{
		"no other limit":   {"", required},
		"a small server":   {"max_file_store: 8MB", required},
		"a small account":  {"", required + "max_file: 4MB"},
		"small streams":    {"", required + "disk_max_stream_bytes: 256KB"},
		"nothing reserved": {"", "max_file: 400KB"},
	} {
		t.Run(name, func(t *testing.T) {
			r := limitedRig(t, "", limits[0], limits[1])
			r.run("cluster", "work", "-p", "1")
			for range 5 { // more than the small ones have room for at once
				r.want(counted(3), "--all", bulky(t, 3, 3000))
			}
			r.want(shortestRuler, ruler(t, 4, 9, true))
		})
	}
}

func TestAJobThatOutgrowsItsStreamsSaysSo(t *testing.T) {
	r := limitedRig(t, "", "", "max_bytes_required: true, disk_max_stream_bytes: 128KB")
	r.run("cluster", "work", "-p", "1")
	r.wantFailure("no room for it", bulky(t, 1, 20000))
	r.wantFailure(`(?s)s SATISFIABLE.*filled the room`, "--all", bulky(t, 20, 3000))
	r.wantFailure(`(?s)s SATISFIABLE.*filled the room`, "--all", bulky(t, 200, 200))
	r.want(shortestRuler, ruler(t, 4, 9, true))
}

func TestEndedJobsGiveUpTheirStreamsAndKeepTheirAnswers(t *testing.T) {
	r := limitedRig(t, "", "", "max_streams: 4")
	worker := r.run("cluster", "work", "-p", "1")
	twoObjectives := file(t, "COP", `<array id="x" size="[2]">0..5</array>`, "<allDifferent>x[]</allDifferent>",
		`<objectives combination="lexico"><maximize>x[0]</maximize><maximize>x[1]</maximize></objectives>`)
	jobs := [][]string{
		{shortestRuler, ruler(t, 4, 9, true)},
		{counted(2), "--count", ruler(t, 4, 6, false)},
		{"{Status:unsatisfiable Complete:true Objective:0 Solutions:0}", ruler(t, 4, 5, false)},
		{"{Status:optimum Complete:true Objective:5 Solutions:0}", twoObjectives},
	}
	for _, event := range []string{"started", "attached"} {
		for i, job := range jobs {
			r.want(job[0], append([]string{"--job", strconv.Itoa(i)}, job[1:]...)...).await(event)
			if n := r.streams(); n != 1 {
				t.Errorf("job %d leaves %d streams", i, n)
			}
		}
		_ = worker.Process.Kill() // the second time, it is gone
	}
	r.run("cluster", "cancel", "0").wantExit(0)
}

func TestALargeAnswerKeepsItsStreamsUntilItIsCollected(t *testing.T) {
	r := limitedRig(t, "", "", "max_streams: 4")
	listing, small := bulky(t, 3, 1), ruler(t, 4, 9, true)
	orphan := func(id string, args ...string) {
		client := r.run(append(args, "--job", id)...)
		client.await("started")
		client.kill()
		worker := r.run("cluster", "work", "-p", "1")
		cluster.Eventually(t, "the job ends", func() bool { return r.run("cluster", "jobs").await(id+` +(\w+)`) == "ended" })
		worker.kill()
	}
	orphan("small", small)
	orphan("given-up", "--all", listing)
	r.wantFailure("no room for it", small)
	r.run("cluster", "cancel", "given-up").wantExit(0)
	orphan("wanted", "--all", listing)
	r.want(counted(3), "--job", "wanted", "--all", listing)
	orphan("next", small)
	r.wantFailure("removed to make room", "--job", "wanted", "--all", listing)
	r.want(shortestRuler, "--job", "small", small)
}

func TestAClientSaysThatNoWorkerTookItsJob(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	client := start(t, "--server", r.url, "--job", "alone", ruler(t, 4, 9, true))
	client.await("started")
	start(t, "cluster", "cancel", "--server", r.url, "alone").wantExit(0)
	client.await(`\nc no worker took job alone: .*\ns UNKNOWN`)

	timed := start(t, "--server", r.url, "-t", "2", "--json", ruler(t, 4, 9, true))
	if got := timed.answer(); !strings.Contains(got, "unknown") || !strings.Contains(timed.errors.String(), "no worker took") {
		t.Errorf("at its time limit, a client gives %s", got)
	}

	r.addWorker()
	served := start(t, "--server", r.url, "--conflict-limit", "1", ruler(t, 12, 84, false))
	if served.await("s UNKNOWN"); strings.Contains(served.out.String(), "no worker") {
		t.Error("a client that had a worker says that it had none")
	}
}
