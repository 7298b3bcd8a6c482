package local

import (
	"cmp"
	"slices"
)

// fewestRouted is how many constants a node must be compared with, for a router to pay.
const fewestRouted = 6

// equality is a node that compares another with a constant.
type equality struct {
	test     nodeID
	constant int64
}

// comparand is a node, and whether it is tested for being equal (1) or different (-1).
type comparand struct {
	source nodeID
	sign   int64
}

// routeEqualities makes loads of the tests x = v on one x. A move then updates two of
// them, and not all.
func (b *builder) routeEqualities() {
	var order []comparand
	tests := map[comparand][]equality{}
	for id, n := range b.nodes {
		operands := b.shapes[id].operands
		if n.kind != kindZero && n.kind != kindNonZero || len(operands) != 1 || max(operands[0].coef, -operands[0].coef) != 1 {
			continue
		}
		t := operands[0]
		key := comparand{t.node, 2*oneIf(n.kind == kindZero) - 1}
		if tests[key] == nil {
			order = append(order, key)
		}
		tests[key] = append(tests[key], equality{nodeID(id), b.value(t.node) - t.coef*n.acc})
	}
	for _, key := range order {
		rest := tests[key]
		slices.SortStableFunc(rest, func(a, b equality) int { return cmp.Compare(a.constant, b.constant) })
		for len(rest) >= fewestRouted {
			rest = b.routeDistinct(key, rest)
		}
	}
}

// routeDistinct gives a router one test for each constant, and returns the others. The
// tests are sorted. If too few differ, it leaves them all as they are.
func (b *builder) routeDistinct(key comparand, tests []equality) (rest []equality) {
	var values []int64
	var loads []nodeID
	for i, t := range tests {
		if i > 0 && t.constant == tests[i-1].constant {
			rest = append(rest, t)
		} else {
			values, loads = append(values, t.constant), append(loads, t.test)
		}
	}
	if len(values) < fewestRouted {
		return nil
	}
	operands := []term{{key.sign, key.source}}
	b.push(node{kind: kindRouter, aux: int32(len(b.routers))}, shape{operands: operands})
	b.routers = append(b.routers, newRouter(values, loads))
	for i, id := range loads {
		n, s := &b.nodes[id], &b.shapes[id]
		n.kind, n.acc = kindLoad, n.value
		s.operands, s.constant = operands, values[i]
	}
	return rest
}
