package cluster

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

// A loopback server that is given no credentials makes a token at each start,
// and leaves it where only its user can read it. Another user may listen on the
// port once the server is gone, so the token is kept with the server's
// certificate, and is sent only after a TLS handshake with that certificate.

// localToken is the file that a server leaves for its user's clients.
type localToken struct {
	Token       string
	Address     netip.AddrPort
	Certificate []byte
	Made        time.Time
}

func tokenFolder() (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "regatta", "tokens"), err
}

// makePrivate makes a folder that only its owner can enter, or closes one that exists.
func makePrivate(folder string) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	return os.Chmod(folder, 0o700)
}

// write returns the file's path. It is named after the store, so that a restart
// replaces what a killed server left, and after the machine, since machines may
// share a home folder.
func (t localToken) write(store string) (string, error) {
	folder, folderErr := tokenFolder()
	host, hostErr := os.Hostname()
	store, storeErr := filepath.Abs(store)
	if err := errors.Join(folderErr, hostErr, storeErr); err != nil {
		return "", err
	}
	if err := makePrivate(folder); err != nil {
		return "", err
	}
	name := sha256.Sum256([]byte(host + "\x00" + store))
	path := filepath.Join(folder, fmt.Sprintf("%x.json", name[:12]))
	return path, os.WriteFile(path, seal(t), 0o600)
}

func (t localToken) isAt(u *url.URL) bool {
	host, _ := netip.ParseAddr(u.Hostname()) // a name is no server's address
	sameHost := host == t.Address.Addr() || strings.EqualFold(u.Hostname(), "localhost")
	return sameHost && cmp.Or(u.Port(), strconv.Itoa(nats.DefaultPort)) == strconv.Itoa(int(t.Address.Port()))
}

// localTokens returns the tokens of this user's servers at a URL, newest first.
// Some of those servers may be gone.
func localTokens(u *url.URL) []localToken {
	folder, err := tokenFolder()
	if err != nil {
		return nil
	}
	files, _ := os.ReadDir(folder) // there is none before the first server
	var tokens []localToken
	for _, file := range files {
		data, _ := os.ReadFile(filepath.Join(folder, file.Name())) // its server may be starting or stopping
		t, err := unseal[localToken](data)
		if err == nil && t.isAt(u) {
			tokens = append(tokens, t)
		}
	}
	slices.SortFunc(tokens, func(a, b localToken) int { return b.Made.Compare(a.Made) })
	return tokens
}
