package report

import (
	"bytes"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/testing/testenv"
	"github.com/regatta-solver/regatta/internal/ui/chart"
)

func sizes() *presolve.Report {
	return &presolve.Report{Before: presolve.Size{Variables: 5000}, After: presolve.Size{Variables: 70}}
}

func TestFrame(t *testing.T) {
	p := race.Progress{
		Elapsed: 1500 * time.Millisecond, Best: &race.Solution{Objective: 200, Finder: "lns"}, BoundFinder: "core", Bound: 150, HasBound: true,
		Presolve: sizes(), Conflicts: 1234005, Running: []string{"chs", "red\x1b[31m", ""},
	}
	text := strings.Join(Frame(p, &ir.Problem{}, 79, 12, false), "\n")
	for _, want := range []string{"time 1.5s", "best 200", "bound 150", "gap 25.0%", "variables 5,000 to 70", "best by lns", "bound by core", "1,234,005", "worker 1  chs", `red\x1b[31m`, "idle"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	if strings.Contains(text, "\x1b") || !strings.Contains(Frame(p, &ir.Problem{}, 79, 12, true)[0], "\x1b[32m200") {
		t.Error("colour does not follow the setting")
	}
	p.Running = slices.Repeat([]string{"pick/dom"}, 64)
	for _, width := range []int{0, 20, 79, 200} {
		lines := Frame(p, &ir.Problem{}, width, 6, false)
		if len(lines) > 6 || slices.ContainsFunc(lines, func(l string) bool { return len(l) > width }) {
			t.Errorf("%q does not fit in %d by 6", lines, width)
		}
	}
}

func TestALongTrackKeepsItsEnds(t *testing.T) {
	var h History
	for i := range int64(100_001) {
		h.AddCost(time.Duration(i), -i, "chs")
	}
	e := h.costs.events
	if len(e) > maxEvents+1 || len(e) < maxEvents/2 || e[0].value != 0 || e[len(e)-1].value != -100_000 {
		t.Errorf("%d events from %v to %v", len(e), e[0], e[len(e)-1])
	}
}

func TestGapLine(t *testing.T) {
	var h History
	h.AddBound(0, 50, "core")
	if got := h.GapLine(time.Second, 80, false); got != "" {
		t.Errorf("without a solution, got %q", got)
	}
	h.AddCost(2*time.Second, 100, "lns")
	h.AddBound(4*time.Second, 80, "core")
	h.AddCost(6*time.Second, 80, "lns")
	if got, want := h.GapLine(6*time.Second, 10, false), "gap  ██▄▄▁"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := h.GapLine(time.Second, 0, false); got != "" {
		t.Errorf("without room, got %q", got)
	}
}

func TestScheduleHasTheTasksThatTakePlace(t *testing.T) {
	p := &ir.Problem{Vars: []ir.Variable{{Name: "s[0][0]"}, {Name: "s[0][1]"}, {Name: "s[1][0]"}}}
	starts, numbers := []*ir.Expr{ir.Var(0), ir.Var(1), ir.Var(2)}, []*ir.Expr{ir.Const(2), ir.Const(3), ir.Const(0)}
	machine := &constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes(slices.Collect(slices.Chunk(starts, 1)), slices.Collect(slices.Chunk(numbers, 1)))}
	p.Constraints = []ir.Constraint{
		{Name: "oven", Body: machine},
		{Body: &ir.Conditional{If: ir.Const(0), Then: machine}},
		{Body: ir.All{&constraint.Cumulative[*ir.Expr]{Tasks: constraint.Tasks(starts, starts, numbers), Capacity: ir.Const(5)}}},
	}
	blue := chart.Color(0)
	want := []chart.Track{
		{Name: "oven", Spans: []chart.Span{
			{Name: "s[0][0]", Note: ": 0 to 2", End: 2, Color: blue}, {Name: "s[0][1]", Note: ": 4 to 7", Start: 4, End: 7, Color: blue},
		}},
		{Name: "resource 1", Spans: []chart.Span{{Name: "s[0][1]", Note: ": 4 to 8, using 3", Start: 4, End: 8, Color: blue}},
			Load: []chart.Level{{From: 4, Value: 3}, {From: 8}}, Capacity: []chart.Level{{Value: 5}}},
	}
	if diff := cmp.Diff(want, newSchedule(p, []int64{0, 4, 1}).tracks); diff != "" {
		t.Error(diff)
	}
}

func TestPageInABrowser(t *testing.T) {
	browser := testenv.Program(t, "chromium")
	const name = "<u>x</u>"
	p := &ir.Problem{
		Vars:    []ir.Variable{{Name: name}, {Name: "calm"}, {Name: `"><u>`, Symbolic: true}},
		Symbols: []string{"<u>y</u>"},
		Arrays:  []ir.Array{{Name: name, Dims: []int{1, 3}, Vars: []int{0, -1, 2}}},
		Constraints: []ir.Constraint{
			{Body: ir.Var(0), Kind: "sum", Name: name, Line: 7}, {Body: ir.Var(1)},
			{Name: name, Body: &constraint.NoOverlap[*ir.Expr]{Boxes: constraint.Boxes([][]*ir.Expr{{ir.Var(0)}}, [][]*ir.Expr{{ir.Const(3)}})}},
		},
		Objectives: []ir.Objective{{Expr: ir.Var(0)}},
	}
	result := &race.Result{
		Progress: race.Progress{Elapsed: time.Second, Best: &race.Solution{Objective: 8, Values: []int64{8, 0, 0}}, Bound: 6, HasBound: true, Presolve: sizes()},
		Status:   race.Satisfiable, FAC: []int{0}, Blame: []int64{4321, 0}, Faults: []string{name},
		Strategies: []race.Share{{Name: "chs", Time: 3 * time.Second}, {Name: name, Time: time.Second}},
	}
	var h History
	h.AddCost(time.Millisecond, 8, name)
	h.AddBound(2*time.Millisecond, 6, "chs")
	var page bytes.Buffer
	if err := h.WritePage(&page, "<u>.xml", p, result); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "report.html")
	if err := os.WriteFile(path, page.Bytes(), 0o644); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking " +
		"--disable-component-update --disable-sync --dump-dom")
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	args = append(args, "--user-data-dir="+filepath.Join(dir, "profile"), (&url.URL{Scheme: "file", Path: path}).String())
	dom, err := exec.CommandContext(t.Context(), browser, args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	const shown = "&lt;u&gt;x&lt;/u&gt;"
	for _, want := range []string{
		"<svg", "cost 8 by " + shown, "bound 6 by chs", "75.0%", "<td>" + shown + "</td>", "line 7", "4,321", "<code>" + shown,
		"Gap over time", "<td>before</td><td>5,000</td>", "<td>25.0%</td>", "<title>" + shown + ": 8 to 11</title>", "<h3>" + shown, ">8</td>", ">&lt;u&gt;y&lt;/u&gt;</td>",
	} {
		if !bytes.Contains(dom, []byte(want)) {
			t.Errorf("the page lacks %q", want)
		}
	}
	// Older browsers print the angle brackets in an attribute's value as they are.
	dom = regexp.MustCompile(` title="[^"]*"`).ReplaceAll(dom, nil)
	for _, unwanted := range []string{"<u>", "calm", "ZgotmplZ", "<script", " src=", " href="} {
		if bytes.Contains(dom, []byte(unwanted)) {
			t.Errorf("the page has %q", unwanted)
		}
	}
}
