package cluster

import (
	"encoding/json"
	"fmt"
	"math"
	"time"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// formatVersion rises when a record in this file changes its meaning, which then
// needs a migration. A new field that may be absent does not.
const formatVersion = 1

const (
	noBound    int64 = math.MinInt64
	noSolution int64 = math.MaxInt64 // as a cost
)

// envelope wraps every message and stored record.
type envelope[T any] struct {
	Version int
	Body    T
}

func seal[T any](body T) []byte {
	data, _ := json.Marshal(envelope[T]{formatVersion, body}) // plain data always encodes
	return data
}

func unseal[T any](data []byte) (body T, err error) {
	var e envelope[json.RawMessage]
	if err = json.Unmarshal(data, &e); err == nil && e.Version != formatVersion {
		return body, fmt.Errorf("it uses format version %d, but this program uses %d; run the same version of Regatta everywhere", e.Version, formatVersion)
	}
	if err == nil {
		err = json.Unmarshal(e.Body, &body)
	}
	if err != nil {
		err = fmt.Errorf("a record is damaged: %w", err)
	}
	return body, err
}

// listing is a job's entry in the registry.
type listing struct {
	Digest       string // of the problem and the query
	Source       string
	Program      string `json:",omitempty"` // the version of Regatta that started it; empty for the first release
	Ready, Ended bool
	Keep         time.Duration // once ended, or if never ready

	Failure   string  `json:",omitempty"` // why no worker can finish it
	Collected bool    `json:",omitempty"` // a client has had its answer, or a user has given it up
	Removed   bool    `json:",omitempty"` // its streams are gone
	Answer    *answer `json:",omitempty"` // if they are, and it was small
}

func (l listing) removed() bool { return l.Removed }

// closed reports whether there is no use in waiting for the job's streams to change.
func (l listing) closed() bool { return l.Removed || l.Failure != "" }

// answer is what a client needs of an ended job.
type answer struct {
	State    state
	Count    int64
	Deadline time.Time `json:",omitzero"`
}

// query is what decides a job's answer, beside the problem.
type query struct {
	Presolve    bool
	Assume      []race.Assumption
	Count, List bool
	Over        []int
}

// question is a query, and how to go about it.
type question struct {
	query
	Network     string // the client's fingerprint
	Mix         string
	Seed        uint64
	Workers     int // at most, on each machine
	NoSharing   bool
	MemoryLimit int64
	TimeLimit   time.Duration
	Hint        []ir.Assignment
	Pace        pace
}

// pace is a job's timing.
type pace struct {
	Lease    time.Duration // a part whose worker is silent this long is delivered again
	Patience time.Duration // a part may be split after this long, if a core is idle
	Keep     time.Duration // an ended job's data lasts this long
	Parts    int           // of the first split
}

func defaultPace() pace {
	return pace{Lease: 5 * time.Second, Patience: 500 * time.Millisecond, Keep: 24 * time.Hour, Parts: 256}
}

// state is what all machines agree on.
type state struct {
	Best        *storedSolution // of a count, any one solution
	Bound       int64
	BoundFinder string
	// Distrust says that a strategy has failed, so bounds and facts no longer travel.
	Distrust bool
	Machines int // that have ever joined
	End      *ending
}

type storedSolution struct {
	Cost   int64
	Finder string
	Values blob
}

func (s *state) cost() int64 {
	if s.Best == nil {
		return noSolution
	}
	return s.Best.Cost
}

func (s *state) complete() bool { return s.End != nil && s.End.Complete }

type ending struct {
	Complete bool
	Winner   string
}

// blob is bytes, or the name of the object that holds them.
type blob struct {
	Inline []byte `json:",omitempty"`
	Object string `json:",omitempty"`
}

// cube is a part of the search space, over the problem's variables.
type cube = []race.Assumption

// part is a subproblem. Its name is its path from the root.
type part struct {
	Name string
	Cube cube
}

// outcome says that a part, less its children, holds Count solutions or, when
// not counting, none better than the state's best.
type outcome struct {
	Count     int64
	Solutions blob   // when listing
	Children  []cube // each adds to the part's own cube
	// A server that does not sync each write may lose some in a power cut. These
	// two show whether what the outcome rests on is still there.
	Part  string `json:",omitempty"` // the digest of the part's cube
	Below *int64 `json:",omitempty"` // the cost of the best solution that its worker had
}

// status is what a machine says of itself.
type status struct {
	Host                 string
	Left                 string // why it refused or gave up the job
	Running              []string
	Decisions, Conflicts int64
	Strategies           []race.Share
	FAC                  []int
	Faults               []string
}

// batch is what a machine's board tells the others.
type batch struct {
	Network string
	// Below is the cost that a receiver's best must have reached before it uses Facts.
	Below int64
	Facts []strategy.Fact
	FAC   []int
}
