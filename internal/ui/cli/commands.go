package cli

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/internal/ui/minizinc"
)

func runStrategies(c *call, args []string) error {
	err := c.parseExactly(newFlagSet(), args, "Usage: regatta strategies\n\nLists what --mix may name.", 0, "strategies takes no argument")
	if err != nil {
		return err
	}
	listing := race.List()
	table := tabwriter.NewWriter(c.stdout, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "A mix is names by commas, each with any settings: --mix pick/dom:lc=2,chs:restart=luby,fac\n\nMixes:\n")
	var settings []string
	list := func(kind strategy.Kind) {
		var defaults []string
		for _, key := range kind.Keys {
			defaults = append(defaults, key.Name+"="+key.Default)
			settings = append(settings, fmt.Sprintf("  %s\t%s (%s)\n", key.Name, key.About, key.Values()))
		}
		fmt.Fprintf(table, "  %s\t%s\n", kind.Name, kind.About)
		if len(defaults) > 0 {
			fmt.Fprintf(table, "  \t  %s\n", strings.Join(defaults, " "))
		}
	}
	for _, alias := range listing.Aliases {
		list(alias)
	}
	fmt.Fprint(table, "\nStrategies, each with its default settings:\n")
	for _, kind := range listing.Kinds {
		list(kind)
	}
	slices.Sort(settings)
	fmt.Fprint(table, "\nSettings:\n", strings.Join(slices.Compact(settings), ""))
	return table.Flush()
}

func runMiniZinc(c *call, args []string) error {
	if len(args) > 0 && args[0] == "run" { // what MiniZinc calls, once installed
		return exitStatus(minizinc.Main(args[1:], c.stdout, c.stderr))
	}
	flags := newFlagSet()
	dir := flags.String("dir", "", "the `FOLDER` of MiniZinc's solvers (default: the user's)")
	if err := c.parse(flags, args, "Usage: regatta minizinc install\n\nRegisters this program with MiniZinc, as the solver regatta."); err != nil {
		return err
	}
	if flags.NArg() != 1 || flags.Arg(0) != "install" {
		return wrongCallf("the command is: regatta minizinc install")
	}
	path, err := minizinc.Install(minizinc.Setup{Dir: *dir, Args: []string{"minizinc", "run"}})
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.stdout, "Wrote %s\nNow run: minizinc --solver regatta MODEL.mzn\n", path)
	return err
}
