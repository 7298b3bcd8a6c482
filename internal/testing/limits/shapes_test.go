package limits

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Each shape is the text of a problem that takes far more memory to solve than to write.

func instance(variables, constraints, objective string) string {
	if objective != "" {
		objective = "<objectives>" + objective + "</objectives>"
	}
	return "<instance><variables>" + variables + "</variables><constraints>" + constraints + "</constraints>" + objective + "</instance>"
}

func array(size, greatest int) string {
	return fmt.Sprintf(`<array id="x" size="[%d]"> 0..%d </array>`, size, greatest)
}

const leastSum = `<minimize type="sum"> x[] </minimize>`

// repeated joins n texts, which may draw from a seeded source.
func repeated(n int, text func(i int, draw func(int) int) string) string {
	var all strings.Builder
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		all.WriteString(text(i, random.IntN))
	}
	return all.String()
}

func numbers(n, greatest int) string {
	return repeated(n, func(_ int, draw func(int) int) string { return fmt.Sprint(1+draw(greatest), " ") })
}

func manyVariables(n int) string {
	return instance(array(n, 9), "<intension> lt(x[0],x[1]) </intension>", "")
}

func slide(n int) string {
	return instance(array(n, 9), "<slide><list> x[] </list><intension> gt(dist(%0,%1),2) </intension></slide>", leastSum)
}

func table(rows int) string {
	tuples := repeated(rows, func(_ int, draw func(int) int) string {
		return fmt.Sprintf("(%d,%d,%d,%d)", draw(2000), draw(2000), draw(2000), draw(2000))
	})
	return instance(array(4, 1999), "<extension><list> x[] </list><supports>"+tuples+"</supports></extension>", leastSum)
}

func allDifferent(n int) string {
	return instance(array(n, n-1), "<allDifferent> x[] </allDifferent>",
		`<minimize type="sum"><list> x[] </list><coeffs>`+numbers(n, 99)+"</coeffs></minimize>")
}

func cardinality(n int) string {
	values := repeated(n/3, func(v int, _ func(int) int) string { return fmt.Sprint(v, " ") })
	return instance(array(n, n/3-1),
		"<cardinality><list> x[] </list><values>"+values+"</values><occurs>"+strings.Repeat("2..4 ", n/3)+"</occurs></cardinality>", "")
}

func regular(n int) string {
	transitions := repeated(3000, func(i int, draw func(int) int) string { return fmt.Sprintf("(q%d,%d,q%d)", i/10, i%10, draw(300)) })
	return instance(array(n, 9),
		"<regular><list> x[] </list><transitions>"+transitions+"</transitions><start> q0 </start><final> q1 </final></regular>", leastSum)
}

func flatZincRows(n int) string {
	variables := repeated(n, func(i int, _ func(int) int) string { return fmt.Sprintf("var 0..5: x%d;\n", i) })
	rows := repeated(2*n, func(_ int, draw func(int) int) string {
		return fmt.Sprintf("constraint int_lin_le([-3,-2,-5,7],[x%d,x%d,x%d,x%d],-%d);\n", draw(n), draw(n), draw(n), draw(n), draw(9))
	})
	return variables + rows + "solve minimize x0;\n"
}
