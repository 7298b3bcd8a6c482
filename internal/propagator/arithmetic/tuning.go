package arithmetic

const (
	// equalScanLimit is the largest domain whose holes an equality copies to the other side.
	equalScanLimit = 1024
	// immediateArity is the longest disequality that runs at once, without being queued.
	immediateArity = 4
)
