package cli

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/regatta-solver/regatta/internal/ui/report"
)

// PyCSP3 never reads standard error, so the cause of a refusal is also a comment of
// competition output. It looks for the competition's words anywhere in that output.

// asComment returns text, which may quote the user's, as one line without those words.
func asComment(text string) string {
	words := regexp.MustCompile(`(UN)?SATISFIABLE|OPTIMUM|UNKNOWN|UNSUPPORTED|FOUND|SOLUTIONS|(IN)?COMPLETE|CORE`)
	tags := regexp.MustCompile(`(</?)(instantiation|unsatisfiable)`)
	return tags.ReplaceAllString(words.ReplaceAllStringFunc(report.Printable(text), strings.ToLower), "$1 $2")
}

// isTerminal reports whether a person reads the stream, who sees standard error too.
func isTerminal(stream io.Writer) bool {
	file, isFile := stream.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

func looksLikeFlatZinc(path string) bool { return strings.Contains(strings.ToLower(path), ".fzn") }

// commentOnWrongCall gives the cause of arguments that could not be parsed, unless they
// seem to ask for another kind of output.
func (c *call) commentOnWrongCall(args []string, err error) {
	otherOutput := func(arg string) bool { return strings.HasPrefix(arg, "--json") || looksLikeFlatZinc(arg) }
	if !isTerminal(c.stdout) && !slices.ContainsFunc(args, otherOutput) {
		fmt.Fprintln(c.stdout, "c", asComment("error: "+err.Error()))
	}
}
