package cluster

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime/debug"
	"strings"
)

// programVersion names this build of Regatta.
func programVersion() string {
	const module, unknown = "github.com/regatta-solver/regatta", "(devel)"
	info, known := debug.ReadBuildInfo()
	if !known {
		return unknown
	}
	// Builds of the command from an archive or a changed clone have no version that tells them apart.
	if info.Main.Path == module && (info.Main.Version == unknown || strings.HasSuffix(info.Main.Version, "+dirty")) {
		return info.Main.Version + " " + executableMark()
	}
	for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
		if m.Path == module && m.Version != "" {
			return m.Version
		}
	}
	return unknown
}

// executableMark is a checksum of this program's file, or of as much as can be read.
func executableMark() string {
	path, _ := os.Executable() // an empty path does not open
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	_, _ = io.Copy(sum, file)
	return fmt.Sprintf("%x", sum.Sum32())
}
