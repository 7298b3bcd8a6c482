package local

import "github.com/regatta-solver/regatta/internal/ir"

// compute returns the value of a node whose operands are up to date.
func (g *graph) compute(id nodeID, n *node) int64 {
	switch n.kind {
	case kindSum, kindLoad, kindGlobal:
		return n.acc
	case kindExcess:
		return min(max(n.acc, 0), maxDegree)
	case kindDistance:
		return min(max(n.acc, -n.acc), maxDegree)
	case kindZero:
		return oneIf(n.acc == 0)
	case kindNonZero:
		return oneIf(n.acc != 0)
	case kindAtMost:
		return oneIf(n.acc <= 0)
	case kindLookup:
		table := g.tables[n.aux]
		return table[min(max(n.acc, 0), int64(len(table)-1))]
	case kindMapped:
		g.work += 8
		return g.maps[n.aux](n.acc)
	}
	operands := g.shapes[id].operands
	switch n.kind {
	case kindMin, kindMax:
		if n.acc == stale {
			n.acc = g.extremumOf(operands, n.kind == kindMin)
		}
		return n.acc
	case kindElement:
		return g.value(operands[g.selected(operands)].node)
	case kindGather:
		return g.gathered(id, n, operands[0].node, operands[1].node)
	case kindFollower:
		g.due = append(g.due, id)
		return 0
	case kindProduct:
		return g.value(operands[0].node) * g.value(operands[1].node)
	}
	g.scratch = g.scratch[:0]
	for _, t := range operands {
		g.scratch = append(g.scratch, g.value(t.node))
	}
	g.work += 4 + 2*int64(len(operands))
	return g.functions[n.aux](g.scratch)
}

func (g *graph) extremumOf(operands []term, least bool) int64 {
	result := g.value(operands[0].node)
	for _, t := range operands[1:] {
		if v := g.value(t.node); v < result == least {
			result = v
		}
	}
	g.work += int64(len(operands))
	return result
}

// selected returns the slot that an element's index, in slot 0, is nearest to.
func (g *graph) selected(operands []term) int {
	return 1 + int(min(max(g.value(operands[0].node), 0), int64(len(operands)-2)))
}

func oneIf(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// nearest returns the value of d that is closest to v.
func nearest(d ir.Domain, v int64) int64 {
	if len(d) == 1 || v <= d.Min() || v >= d.Max() {
		return min(max(v, d.Min()), d.Max())
	}
	i := d.Locate(v)
	if d[i].Lo > v && v-d[i-1].Hi <= d[i].Lo-v {
		return d[i-1].Hi
	}
	return max(v, d[i].Lo)
}

// rounded takes a value in a hole of d up to the next that d has or, if sign is negative, down.
func rounded(d ir.Domain, v, sign int64) int64 {
	if v <= d.Min() || v >= d.Max() {
		return v
	}
	if sign < 0 {
		return d.Floor(v)
	}
	return d.Ceiling(v)
}
