package fzn

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// printable returns a string of the file with escapes for what a terminal would not show
// as it is. Every string passes through it, so none can end a line of any output.
func printable(text []byte) []byte {
	if !slices.ContainsFunc(text, func(c byte) bool { return c < ' ' || c > '~' }) {
		return text
	}
	var shown []byte
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		character := string(text[:size])
		if r == utf8.RuneError || !strconv.IsPrint(r) {
			character = strings.Trim(strconv.Quote(character), `"`)
		}
		shown, text = append(shown, character...), text[size:]
	}
	return shown
}

// identifier writes a name as MiniZinc data has it. In JSON a name may be any string, and
// one that is no identifier could pass for a status line or for another assignment.
func identifier(name string) string {
	if name != "" && !isDigit(name[0]) && !slices.ContainsFunc([]byte(name), func(c byte) bool { return !isNameByte(c) }) {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", `\x27`) + "'"
}
