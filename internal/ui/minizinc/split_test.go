package minizinc

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// splitFlatZinc divides a satisfaction problem into its independent parts. Starting
// MiniZinc costs far more than a small model does, so tests flatten many models as one.
//
// A constraint shown([..., tag]) names a part and becomes its output array: MiniZinc
// would drop the constants and aliases from a real one. What is tied to no such array,
// as a global over constants is, makes the part "".
func splitFlatZinc(flat string) map[string]string {
	var (
		declaration = regexp.MustCompile(`^(?:var|array|set)[^:]*: *(\w+)`)
		constant    = regexp.MustCompile(`= (\[([-\d,]|true|false)*\]|-?\d+|true|false);`)
		word        = regexp.MustCompile(`[A-Za-z_]\w*`)
		lines       = strings.SplitAfter(flat, "\n")
		parts       = newPartition(len(lines))
		declaredAt  = map[string]int{}
		isParameter = map[int]bool{}
		needs       = map[int][]int{} // the parameters of each line
		members     = map[int][]int{} // the lines of each part
		markers     []int
	)
	for i, line := range lines {
		if declared := declaration.FindStringSubmatch(line); declared != nil {
			declaredAt[declared[1]] = i
			isParameter[i] = !strings.Contains(declared[0], "var ") || constant.MatchString(line)
		} else if !strings.HasPrefix(line, "constraint") {
			lines[i] = ""
		}
	}
	for i, line := range lines {
		for _, name := range word.FindAllString(line, -1) {
			switch at, found := declaredAt[name]; {
			case found && isParameter[at]:
				needs[i] = append(needs[i], at)
			case found:
				parts.join(i, at)
			}
		}
	}
	for i, line := range lines {
		if strings.HasPrefix(line, "constraint shown(") {
			markers = append(markers, i)
		} else if !isParameter[i] {
			members[parts.find(i)] = append(members[parts.find(i)], i)
		}
	}
	write := func(part []int, marker int) string {
		var parameters, rest strings.Builder
		written := map[int]bool{}
		for _, i := range append([]int{marker}, part...) {
			for _, at := range needs[i] {
				if !written[at] {
					parameters.WriteString(lines[at])
				}
				written[at] = true
			}
		}
		for _, i := range part {
			rest.WriteString(lines[i])
		}
		return parameters.String() + rest.String()
	}
	texts := map[string]string{}
	for _, i := range markers {
		list := strings.TrimPrefix(lines[i], "constraint shown(")
		if list[0] != '[' {
			list = lines[declaredAt[word.FindString(list)]]
		}
		list = list[strings.LastIndex(list, "[")+1 : strings.LastIndex(list, "]")]
		output := fmt.Sprintf("array [1..%[1]d] of var int: shown :: output_array([1..%[1]d]) = [%[2]s];\n", strings.Count(list, ",")+1, list)
		texts[list[strings.LastIndex(list, ",")+1:]] = write(members[parts.find(i)], i) + output + "solve satisfy;\n"
	}
	for _, i := range markers {
		delete(members, parts.find(i))
	}
	var loose []int
	for _, part := range members {
		loose = append(loose, part...)
	}
	slices.Sort(loose)
	texts[""] = write(loose, len(lines)) + "solve satisfy;\n"
	return texts
}

// partition is a union-find forest.
type partition []int

func newPartition(n int) partition {
	p := make(partition, n)
	for i := range p {
		p[i] = i
	}
	return p
}

func (p partition) find(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

func (p partition) join(i, j int) { p[p.find(i)] = p.find(j) }
