//go:build unix

package cluster_test

import (
	"archive/zip"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/cluster"
)

// unfinished is a job in a store that a release left when its server, workers and
// clients were stopped. An archive holds the stores, and the files of their jobs.
type unfinished struct {
	id, file, flag, want string
	redone               bool
}

func finish(t *testing.T, release, store string, jobs ...unfinished) {
	archive := cluster.Must(zip.OpenReader("testdata/stores-" + release + ".zip"))
	defer archive.Close()
	folder := t.TempDir()
	cluster.Must(0, os.CopyFS(folder, archive))
	r := &rig{t: t, store: filepath.Join(folder, store)}
	r.serve("127.0.0.1:0")
	var clients []*process
	for _, j := range jobs {
		r.server.await("job " + j.id + " is unfinished")
		client := start(t, "--server", r.url, "--job", j.id, "--json", j.flag, filepath.Join(folder, j.file))
		client.await("attached")
		if redone := strings.Contains(client.errors.String(), "done again"); redone != j.redone {
			t.Errorf("%s is done again: %v", j.id, redone)
		}
		clients = append(clients, client)
	}
	start(t, "cluster", "work", "--server", r.url, "-p", "2")
	for i, j := range jobs {
		if got := clients[i].answer(); got != j.want {
			t.Errorf("%s gives %s, want %s", j.id, got, j.want)
		}
		if j.flag == "--all" {
			wantDistinct(t, clients[i].out.String())
		}
	}
}

func wantDistinct(t *testing.T, printed string) {
	var answer struct {
		Solutions int
		All       []json.RawMessage `json:"all_solutions"`
	}
	cluster.Must(0, json.Unmarshal([]byte(printed), &answer))
	distinct := map[string]bool{}
	for _, solution := range answer.All {
		distinct[string(solution)] = true
	}
	if len(distinct) != answer.Solutions {
		t.Errorf("%d of %d solutions are listed", len(distinct), answer.Solutions)
	}
}

func TestJobsThat562fa11LeftUnfinished(t *testing.T) {
	finish(t, "562fa11", "counts",
		unfinished{id: "queens", file: "queens-10.xml", flag: "--count", want: "{Status:satisfiable Complete:true Objective:0 Solutions:724}"},
		// The release assumed a range where there are now derived bounds, so this one is done again.
		unfinished{id: "wages", file: "wages.fzn", flag: "--count", want: "{Status:satisfiable Complete:true Objective:0 Solutions:10}", redone: true},
	)
	finish(t, "562fa11", "optimum", unfinished{id: "ruler", file: "ruler-8.xml", flag: "--seed=0", want: "{Status:optimum Complete:true Objective:34 Solutions:0}"})
}

// These problems have every kind of constraint that the release could store. About
// 40 subproblems of each count are done, and the optimisation has a solution of cost 56.
func TestJobsThat19e1b81LeftUnfinished(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	t.Parallel()
	const all = "{Status:satisfiable Complete:true Objective:0 Solutions:3866}"
	finish(t, "19e1b81", "count", unfinished{id: "count", file: "globals.xml", flag: "--count", want: all})
	finish(t, "19e1b81", "list", unfinished{id: "list", file: "globals.xml", flag: "--all", want: all})
	finish(t, "19e1b81", "optimum", unfinished{id: "optimum", file: "globals-cost.xml", flag: "--seed=0", want: "{Status:optimum Complete:true Objective:36 Solutions:0}"})
}
