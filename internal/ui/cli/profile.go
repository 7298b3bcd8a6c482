package cli

import (
	"bytes"
	"compress/gzip"
	"io"
	"runtime/pprof"

	"github.com/regatta-solver/regatta/internal/format/atomicfile"
)

// profile takes a CPU profile, which stop writes to the file.
func (c *call) profile(path string) (stop func(), err error) {
	var samples bytes.Buffer
	return func() {
		pprof.StopCPUProfile()
		err := atomicfile.WriteFile(path, samples.Bytes())
		if err != nil {
			c.warn("warning: " + fileError(path, err).Error())
		}
	}, pprof.StartCPUProfile(&samples)
}

// isProfile recognises a CPU profile of Go's: gzip around a message that starts with its
// time, and then the types of its samples.
func isProfile(head, _ []byte) bool {
	unpacked, err := gzip.NewReader(bytes.NewReader(head))
	if err != nil {
		return false
	}
	start, _ := io.ReadAll(io.LimitReader(unpacked, 32)) // the head may end within the stream
	const timeField, sampleTypes = "\x48", "\x0a\x04\x08\x01\x10\x02\x0a\x04\x08\x03\x10\x04"
	return bytes.HasPrefix(start, []byte(timeField)) && bytes.Contains(start, []byte(sampleTypes))
}
