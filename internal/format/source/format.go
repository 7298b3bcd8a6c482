package source

import (
	"bytes"
	"path/filepath"
	"regexp"
	"strings"
)

// Format is the language of an input.
type Format uint8

// The formats.
const (
	Unknown Format = iota
	XCSP3
	FlatZinc
	CPSAT // a CpModelProto of OR-Tools in binary, which is no text
	CPSATText
)

func (f Format) String() string {
	return [...]string{"unknown", "XCSP3", "FlatZinc", "a CP-SAT model", "a CP-SAT model"}[f]
}

// OldXCSP is the advice for a file in the format that XCSP3 replaced.
const OldXCSP = "this is XCSP 2.1, not XCSP3; convert it, or fetch the XCSP3 version of the instance"

const (
	minizincAdvice = "this is MiniZinc source; run `regatta minizinc install` once, then `minizinc --solver regatta MODEL.mzn DATA.dzn`"
	pythonAdvice   = "this is a Python program; run it with Python, and give Regatta the .xml file that PyCSP3 writes, or the file of CP-SAT's model.export_to_file"
)

var (
	oldXCSP      = regexp.MustCompile(`^<instance[^>]*>\s*<(presentation|domains)\b`)
	python       = regexp.MustCompile(`(?m)^(from\s+[\w.]+\s+import\s|import\s+[\w.]+|def\s+\w+\(|#!.*python)`)
	commentOrStr = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|%[^\r\n]*|(?s:/\*.*?(?:\*/|$))`)
	flatZincJSON = regexp.MustCompile(`^\{\s*"(\$schema|version|variables|arrays|constraints|output|solve)"\s*:`)
	flatZincItem = regexp.MustCompile(`^(predicate|var|array|constraint|solve|int|bool|float|set)\b`)
	// What MiniZinc has and FlatZinc lacks: these items, generators, unset parameters, infix constraints.
	miniZincOnly = regexp.MustCompile(`(^|;)\s*(include\s*"|output\b|enum\s|function\s|int\s*:\s*\w+\s*;|constraint\s+[\w\[\],]+\s*[-+*<>=!])|\bforall\s*\(`)
)

// detect returns the format of a text that begins with head or, when it is
// none that Regatta reads, what to do about it.
func detect(head []byte, name string) (Format, string) {
	text := bytes.TrimSpace(head)
	switch {
	case len(text) == 0 && len(head) < window:
		return Unknown, "the input is empty"
	case len(text) == 0 || text[0] == '<':
		if at := bytes.Index(text, []byte("<instance")); at >= 0 && oldXCSP.Match(text[at:]) {
			return Unknown, OldXCSP
		}
		return XCSP3, ""
	case flatZincJSON.Match(text), text[0] == '{' && strings.Contains(strings.ToLower(filepath.Base(name)), ".fzn"):
		return FlatZinc, ""
	case isCPSATText(text):
		return CPSATText, ""
	}
	extension := strings.ToLower(filepath.Ext(name))
	code := bytes.TrimSpace(commentOrStr.ReplaceAllFunc(text[:min(len(text), 8<<10)], func(found []byte) []byte {
		if found[0] == '"' {
			return []byte(`""`)
		}
		return []byte(" ")
	}))
	switch {
	case python.Match(code):
		return Unknown, pythonAdvice
	case extension == ".mzn", extension != ".fzn" && miniZincOnly.Match(code):
		return Unknown, minizincAdvice
	case len(code) == 0, flatZincItem.Match(code), extension == ".fzn":
		return FlatZinc, ""
	case extension == ".dzn":
		return Unknown, minizincAdvice
	case extension == ".py":
		return Unknown, pythonAdvice
	}
	return Unknown, "this is not XCSP3, FlatZinc or a CP-SAT model; an XCSP3 file starts with <instance format=\"XCSP3\" ...>"
}
