package propagator

const (
	// A Backoff doubles its period after backoffPatience idle runs, at most backoffDoublings times.
	backoffPatience, backoffDoublings = 8, 6
	// rationSaved is how many conflicts' worth of work a Ration may save up.
	rationSaved = 16
	// insertionMoves is the moves for each key at which a KeyOrder gives up insertion sort.
	insertionMoves = 32
)
