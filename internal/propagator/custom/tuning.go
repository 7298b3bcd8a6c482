package custom

const (
	// checkerSmall is the largest domain whose every value is tried against a definition.
	checkerSmall = 1024
	// checkerSteps is how many values are tried at each end of a larger one.
	checkerSteps = 16
)
