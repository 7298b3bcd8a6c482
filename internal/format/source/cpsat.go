package source

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// isCPSAT recognises the binary form, which has no magic number. After an optional name it
// has variables or constraints, whose tags are control characters that no text holds.
func isCPSAT(head []byte) bool {
	const name, variable, constraint = 0x0a, 0x12, 0x1a
	if len(head) > 0 && head[0] == name {
		length, n := binary.Uvarint(head[1:])
		if n <= 0 || length > uint64(len(head)-1-n) {
			return false
		}
		head = head[1+n+int(length):]
	}
	return len(head) > 1 && (head[0] == variable || head[0] == constraint)
}

// isCPSATText recognises the text form by its first field, after any comments.
func isCPSATText(text []byte) bool {
	for bytes.HasPrefix(text, []byte("#")) {
		text = bytes.TrimSpace(bytes.TrimLeftFunc(text, func(c rune) bool { return c != '\n' && c != '\r' }))
	}
	end := bytes.IndexAny(text, ":{<#")
	fields := []string{"name", "variables", "constraints", "objective", "floating_point_objective", "search_strategy", "solution_hint", "assumptions"}
	return end > 0 && slices.Contains(fields, string(bytes.TrimSpace(text[:end])))
}
