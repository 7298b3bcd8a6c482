package jump

const (
	// The first walk ends after firstPatience steps without a solution, and each
	// later one takes patienceGrowth times as many.
	firstPatience  = 20_000
	patienceGrowth = 1.2
	// A shake gives one in shakenShare variables a random value.
	shakenShare = 4
	// The search gives up once the engine has refused mostRefusals assignments in a row.
	mostRefusals = 200

	// A step looks at sampledVariables in each of sampledRows violated rows.
	sampledRows      = 3
	sampledVariables = 16
	// A variable with at most fewValues tries them all; others try that many breakpoints.
	fewValues = 8
	// tabuSteps is how long a variable rests after a jump.
	tabuSteps = 3
	// bumpedRows is the most rows that gain weight at one local minimum.
	bumpedRows = 64
	leastGain  = 1e-9
)
