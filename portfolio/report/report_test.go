package report_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/model/flatzinc"
	"github.com/regatta-solver/regatta/model/xcsp3"
	"github.com/regatta-solver/regatta/portfolio"
	"github.com/regatta-solver/regatta/portfolio/report"
)

func written(t *testing.T, page *report.Page, m *model.Model, options ...portfolio.Option) string {
	t.Helper()
	result, err := portfolio.Solve(t.Context(), m, append(options, portfolio.WithWorkers(1), portfolio.WithProgress(page.Record))...)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "page.html")
	if err := page.WriteFile(path, m, result); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func wantAll(t *testing.T, page string, parts ...string) {
	t.Helper()
	for _, want := range parts {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	for _, unwanted := range []string{"<u>", "NaN", "ZgotmplZ"} {
		if strings.Contains(page, unwanted) {
			t.Errorf("the page has %q", unwanted)
		}
	}
}

// deliveries has one best plan: the windows put places 2, 1 and 3 in that order, and 4 is left out.
func deliveries(fleet, clock, load string, slack int) (*model.Model, []report.Point) {
	at := []report.Point{{}, {X: 30, Y: 40}, {X: 30}, {Y: 40}, {X: 90, Y: 90}}
	drive := func(a, b int) int { return int(math.Hypot(at[a].X-at[b].X, at[a].Y-at[b].Y)) }
	m := model.New()
	routes := m.Routes(fleet, model.Fleet{Places: 5, Vehicles: 1, Optional: []int{4}})
	routes.Accumulate(clock, model.Quantity{Step: drive, Waits: true, Window: func(place int) (int, int) {
		return []int{0, 80, 35, 120, 0}[place], []int{500, 80 + slack, 35 + slack, 120 + slack, 500}[place]
	}})
	routes.Accumulate(load, model.Quantity{
		Step: func(_, to int) int { return []int{0, -2, 5, 1, 0}[to] }, Window: func(int) (int, int) { return 0, 5 },
	})
	m.Minimize(routes.Total(drive))
	return m, at
}

func TestRoutesOfAModel(t *testing.T) {
	const shown = "&lt;u&gt;"
	m, at := deliveries("<u>van", "<u>time", "<u>load", 0)
	common := []string{
		"<h3>" + shown + "van", "Stops: 3. Left out: 1. Vehicles in use: 1 of 1.", ">0 2 1 3 0<", `"places">4<`, `aria-label="Map"`,
		"Stops along " + shown + "time", "<title>1: " + shown + "time 80<", shown + "load, stop by stop", "cost 140 by",
	}
	wantAll(t, written(t, &report.Page{Title: "<u>"}, m), append(common, "laid out from their distances", "<h1>"+shown)...)
	// The scale is 620 pixels to 90, from the depot at the lower left.
	page := written(t, &report.Page{Places: at}, m)
	wantAll(t, page, append(common, "M130 668 337 668 337 392 130 392 130 668")...)
	if strings.Contains(page, "laid out") {
		t.Error("the page ignores the coordinates")
	}
}

func TestDepotsAndReloads(t *testing.T) {
	m := model.New()
	routes := m.Routes("van", model.Fleet{Places: 4, Depots: 2, Vehicles: 2, Starts: []int{0, 1}, Ends: []int{0, 0}, Reloads: []int{1, 1}})
	routes.Accumulate("load", model.Quantity{
		Step: func(_, to int) int { return []int{0, 0, 4, 5}[to] }, Window: func(int) (int, int) { return 0, 5 }, Reloaded: true,
	})
	m.Add(model.Not(routes.Used(0)), model.Lt(routes.Position(3), routes.Position(2)), model.Ne(routes.Previous(2), 3))
	m.Minimize(routes.Total(func(int, int) int { return 1 }))
	page := written(t, &report.Page{}, m)
	wantAll(t, page, "Stops: 2. Left out: 0. Vehicles in use: 1 of 2.", "vehicle 1<", ">1 3 1 2 0<", "load, stop by stop")
	if charts := strings.Count(page, `aria-label="Stops`) + strings.Count(page, "stop by stop\""); charts != 1 {
		t.Errorf("%d charts, want none for positions or predecessors", charts)
	}
}

// Each vehicle drives out along a spiral of its own.
func TestThousandsOfStopsMakeASmallPage(t *testing.T) {
	const vehicles, each = 40, 100
	at, stops := []report.Point{{}}, make([][]int, vehicles)
	for v := range stops {
		for k := range each {
			angle, radius := 2*math.Pi*float64(v)/vehicles+float64(k)/50, float64(500+(20+v%7)*k)
			stops[v], at = append(stops[v], len(at)), append(at, report.Point{X: radius * math.Cos(angle), Y: radius * math.Sin(angle)})
		}
	}
	drive := func(a, b int) int { return int(math.Hypot(at[a].X-at[b].X, at[a].Y-at[b].Y)) }
	m := model.New()
	routes := m.Routes("van", model.Fleet{Places: len(at), Vehicles: vehicles})
	routes.Accumulate("time", model.Quantity{Step: drive, Waits: true, Window: func(int) (int, int) { return 0, 20_000 }})
	m.Minimize(routes.Total(drive))
	hint, err := routes.Hint(stops)
	if err != nil {
		t.Fatal(err)
	}
	page := written(t, &report.Page{}, m, portfolio.WithHint(hint), portfolio.WithTarget(math.MaxInt32))
	wantAll(t, page, "Stops: 4,000.", `aria-label="Map"`, "Stops along time", " 3999 4000 0<")
	if len(page) > 150_000 {
		t.Errorf("the page has %d bytes", len(page))
	}
}

func TestRoutesOfAFile(t *testing.T) {
	m, _ := deliveries("van", "time", "load", 5)
	var file bytes.Buffer
	if err := xcsp3.Write(&file, m); err != nil {
		t.Fatal(err)
	}
	m, err := xcsp3.Read(t.Context(), &file, "van.xml")
	if err != nil {
		t.Fatal(err)
	}
	// The file numbers the depot last.
	wantAll(t, written(t, &report.Page{}, m), "<h1>van.xml", ">4 1 0 2 4<", `aria-label="Map"`, "Stops along time")
}

func TestAMachineThatAFileSpellsOutInPairs(t *testing.T) {
	text := "var 0..5: a; var 0..5: b; var 0..5: c;\n"
	rules := ""
	for _, pair := range []string{"a,b", "a,c", "b,c"} {
		there, back := "x"+pair[:1]+pair[2:], "y"+pair[:1]+pair[2:]
		text += "var bool: " + there + "; var bool: " + back + ";\n"
		rules += "constraint int_lin_le_reif([1,-1],[" + pair + "],-2," + there + ");\nconstraint int_lin_le_reif([-1,1],[" + pair + "],-2," + back + ");\n"
		rules += "constraint bool_clause([" + there + "," + back + "],[]);\n"
	}
	m, err := flatzinc.Read(t.Context(), strings.NewReader(text+rules+"solve satisfy;\n"), "pairs.fzn")
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, written(t, &report.Page{}, m), "machine 0", "<title>a: ", "<title>b: ", "<title>c: ")
}

func TestCalendarsSetupsAndCapacities(t *testing.T) {
	m := model.New()
	calendar := model.NewCalendar(model.Period{From: 3, To: 5})
	first := m.Pausing("length", model.NewTask(m.Int("<u>a", 0, 20), 4), calendar)
	second, apart := model.NewTask(m.Int("b", 1, 20), 2), model.NewTask(m.Int("c", 2, 5), 2)
	m.Machine("<u>mill", []model.Task{first, second}, model.Setups{Between: func(int, int) int { return 3 }})
	m.Add(calendar.Fits(second, apart), model.Le(first.End(), second.Start()))
	m.Add(model.Named("crew", model.CumulativeOver([]model.Task{first}, []int{2}, model.Capacity{Amount: 7}, model.Capacity{From: 4, Amount: 2})))
	m.Minimize(second.End())
	page := written(t, &report.Page{}, m)
	wantAll(t, page, "&lt;u&gt;mill", "a: 0 to 6<", "a: 0 to 6, using 2<", "set-up for b: 6 to 9<", "calendar 2", "c: 5 to 7<",
		">pause<", ">break<", ">set-up<", ">capacity<")
	if strings.Contains(page, "fixed") {
		t.Error("the missing capacity is drawn as a task")
	}
}

func TestMistakes(t *testing.T) {
	m, other := model.New(), model.New()
	m.Bool("x")
	other.Bool("x")
	result, err := portfolio.Solve(t.Context(), m, portfolio.WithWorkers(1))
	if err != nil {
		t.Fatal(err)
	}
	var page bytes.Buffer
	placed := (&report.Page{Places: []report.Point{{X: math.NaN()}}}).Write(&page, m, result)
	m.Bool("y")
	for want, err := range map[string]error{
		"has grown since":             new(report.Page).Write(&page, m, result),
		"needs a model and a result":  new(report.Page).Write(&page, m, nil),
		"not one of this model":       new(report.Page).Write(&page, other, result),
		"place 0 has the coordinates": placed,
	} {
		if err == nil || !strings.Contains(err.Error(), want) || page.Len() > 0 {
			t.Errorf("got %v and %d bytes, want %q", err, page.Len(), want)
		}
	}
}
