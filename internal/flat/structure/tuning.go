package structure

const (
	// costDepth is how many sums deep the cost is opened. Copies do not count.
	costDepth = 6
	// While the cost has only fewCostTerms, a term is opened even if that loses its own bound.
	fewCostTerms = 4
	// mostGateItems is the largest model that is searched for gates.
	mostGateItems = 100_000
)
