// Command regatta-bench runs, checks and scores constraint solvers.
package main

import (
	"os"

	"github.com/regatta-solver/regatta/bench"
	"github.com/regatta-solver/regatta/internal/ui/signals"
)

func main() {
	ctx, stop := signals.Context()
	status := bench.Main(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}
