package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

const (
	// fewestPacked is how many items make a packing.
	fewestPacked = 3
	// mostRoom is the room, for each unit of size, above which a packing is too loose for waste to tell.
	mostRoom = 1.5
)

// packedItem is a variable whose value names its bin, and its size.
type packedItem struct {
	bin  flat.Var
	size int64
}

// binRow is a row that limits sign times the size of the items in one bin.
type binRow struct {
	flat.Row
	sign, bin int64
	items     map[packedItem]flat.Var // with the indicator of each
}

// packing is rows for different bins, and the items that they have.
type packing struct {
	rows  map[int64]*binRow
	items []packedItem
}

// Packings finds rows that each sum size[i] * (x[i] = bin) for one bin, and states their bin packing
// beside them. That names the loads, so that the room that one bin wastes tells on the others.
// It keeps every solution.
func Packings(p *edit.Editor) {
	tests := binTests(p)
	var packings []*packing
	of := map[packedItem]*packing{}
	for _, r := range p.Rows {
		p.Poll()
		row, items := readBin(r, tests)
		if row == nil {
			continue
		}
		k := &packing{rows: map[int64]*binRow{}}
		if known := slices.IndexFunc(items, func(i packedItem) bool { return of[i] != nil }); known >= 0 {
			k = of[items[known]]
		} else {
			packings = append(packings, k)
		}
		if k.rows[row.bin] != nil {
			continue
		}
		k.rows[row.bin] = row
		for _, item := range items {
			if of[item] == nil {
				of[item], k.items = k, append(k.items, item)
			}
		}
	}
	for _, k := range packings {
		k.state(p)
	}
}

// binTests returns the literal x = bin of each indicator, but for items that a packing already has.
func binTests(p *edit.Editor) map[flat.Var]flat.Lit {
	packed := map[flat.Var]bool{}
	for _, g := range p.Globals {
		if b, is := g.Body.(*constraint.BinPacking[flat.Var]); is {
			b.EachOperand(func(x *flat.Var) { packed[*x] = true })
		}
	}
	tests := map[flat.Var]flat.Lit{}
	for _, indicator := range p.Indicators {
		if l, isValue := p.AsValue(indicator.Lit); isValue && l.Op == flat.OpEQ && !packed[l.Var] {
			tests[indicator.Var] = l
		}
	}
	return tests
}

// readBin returns nil unless most terms of a row count items of different sizes in one bin.
func readBin(r flat.Row, tests map[flat.Var]flat.Lit) (row *binRow, items []packedItem) {
	if !edit.Always(&r) || r.Relation == flat.Differs || len(r.Terms) < fewestPacked {
		return nil, nil
	}
	at := slices.IndexFunc(r.Terms, func(t flat.Term) bool {
		_, isTest := tests[t.Var]
		return isTest && (t.Coef > 0 || r.Relation == flat.Equal)
	})
	if at < 0 {
		return nil, nil
	}
	row = &binRow{Row: r, sign: edit.Sign(r.Terms[at].Coef), bin: tests[r.Terms[at].Var].Value, items: map[packedItem]flat.Var{}}
	for _, t := range r.Terms {
		if l, isTest := tests[t.Var]; isTest && l.Value == row.bin && row.sign*t.Coef > 0 {
			item := packedItem{l.Var, row.sign * t.Coef}
			row.items[item], items = t.Var, append(items, item)
		}
	}
	if 2*len(items) <= len(r.Terms) || !slices.ContainsFunc(items, func(i packedItem) bool { return i.size != items[0].size }) {
		return nil, nil
	}
	return row, items
}

// counts reports whether every bin that an item can go in has a row with it.
func (k *packing) counts(p *edit.Editor, item packedItem) bool {
	for bin := range p.Domains[item.bin].Values() {
		if row := k.rows[bin]; row == nil || row.items[item] == flat.Zero {
			return false
		}
	}
	return true
}

// state adds the packing of the items that are counted wherever they go, and each row on its load.
func (k *packing) state(p *edit.Editor) {
	items := slices.DeleteFunc(k.items, func(item packedItem) bool { return !k.counts(p, item) })
	if len(items) < fewestPacked {
		return
	}
	bins := collect.Map(items, func(i packedItem) flat.Var { return i.bin })
	sizes := collect.Map(items, func(i packedItem) int64 { return i.size })
	first, last, total := p.Min(bins[0]), p.Max(bins[0]), int64(0)
	for _, item := range items {
		first, last, total = min(first, p.Min(item.bin)), max(last, p.Max(item.bin)), min(total+item.size, edit.HeavySize)
	}
	if total == edit.HeavySize || last-first >= 2*int64(len(k.rows)) || k.fixedRoom() > mostRoom*float64(total) {
		return
	}
	var loads []flat.Var
	for bin := first; bin <= last; bin++ {
		loads = append(loads, k.load(p, items, bin))
	}
	body := &constraint.BinPacking[flat.Var]{Bins: bins, Sizes: sizes, Loads: loads, Base: first}
	p.Globals = append(p.Globals, flat.Global{Body: body, Origin: flat.NoOrigin, Restated: true})
	p.Changes++
}

// fixedRoom returns the sum of the capacities, or 0 if a row has more than items.
func (k *packing) fixedRoom() float64 {
	var room int64
	for _, row := range k.rows {
		if len(row.Terms) > len(row.items) {
			return 0
		}
		room = min(room+max(row.sign*row.Constant, 0), 2*edit.HeavySize)
	}
	return float64(room)
}

// load returns a new variable for the load of a bin, and repeats the bin's row with it in place of the items.
func (k *packing) load(p *edit.Editor, items []packedItem, bin int64) flat.Var {
	var packed []flat.Term
	var most int64
	row := k.rows[bin]
	for _, item := range items {
		if p.Domains[item.bin].Contains(bin) {
			packed, most = append(packed, flat.Term{Coef: -row.sign * item.size, Var: row.items[item]}), most+item.size
		}
	}
	load := p.NewVar(ir.Range(0, most))
	if row != nil {
		r := row.Row
		r.Terms = flat.MergeTerms(slices.Concat(r.Terms, packed, []flat.Term{{Coef: row.sign, Var: load}}))
		p.Rows = append(p.Rows, r)
	}
	return load
}
