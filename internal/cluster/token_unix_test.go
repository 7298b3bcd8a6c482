//go:build unix

package cluster_test

import (
	"bufio"
	"crypto/tls"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/regatta-solver/regatta/internal/cluster"
)

// user runs commands with a home folder of its own, and is given no token.
type user struct {
	t    *testing.T
	home string
}

func newUser(t *testing.T) user { return user{t, t.TempDir()} }

func (u user) start(args ...string) *process {
	return startWith(u.t, []string{"HOME=" + u.home, "XDG_CACHE_HOME=", "REGATTA_TOKEN="}, args...)
}

func (u user) serve(address, store string, flags ...string) (server *process, url string) {
	server = u.start(append([]string{"cluster", "serve", "--listen", address, "--store", store}, flags...)...)
	return server, server.await(`listening on (\S+)\n`)
}

// tokens returns those in the user's home folder, where nothing may be open to others.
func (u user) tokens() (tokens []string) {
	err := filepath.Walk(u.home, func(path string, info fs.FileInfo, err error) error {
		if err != nil || path == u.home {
			return err
		}
		if info.Mode().Perm()&0o077 != 0 {
			u.t.Errorf("%s has the mode %v", path, info.Mode())
		}
		if info.IsDir() {
			return nil
		}
		var record struct{ Body struct{ Token string } }
		err = json.Unmarshal(cluster.Must(os.ReadFile(path)), &record)
		tokens = append(tokens, record.Body.Token)
		return err
	})
	if err != nil {
		u.t.Fatal(err)
	}
	return tokens
}

const shortestRuler = "{Status:optimum Complete:true Objective:6 Solutions:0}"

func TestALoopbackServerLetsInOnlyItsUser(t *testing.T) {
	t.Parallel()
	owner, store := newUser(t), t.TempDir()
	cluster.Must(0, os.Mkdir(filepath.Join(store, "jetstream"), 0o755))
	server, url := owner.serve("127.0.0.1:0", store)
	second, secondURL := owner.serve("127.0.0.1:0", t.TempDir())
	worker := owner.start("cluster", "work", "--server", url, "-p", "1")
	solve := func() {
		if got := owner.start("--server", strings.Replace(url, "127.0.0.1", "localhost", 1), "--json", ruler(t, 4, 9, true)).answer(); got != shortestRuler {
			t.Errorf("the owner gets %s", got)
		}
	}
	solve()
	owner.start("cluster", "jobs", "--server", secondURL).wantExit(0)
	stranger := newUser(t).start("cluster", "jobs", "--server", url)
	stranger.await("refused the credentials")
	stranger.wantExit(1)
	tokens := owner.tokens()

	// The worker outlasts a restart, which replaces the token.
	said := server.errors.String() + server.out.String()
	server.kill()
	server, _ = owner.serve(strings.TrimPrefix(url, "nats://"), store)
	solve()
	if now := owner.tokens(); len(tokens) != 2 || len(now) != 2 || tokens[0] == tokens[1] || fmt.Sprint(now) == fmt.Sprint(tokens) {
		t.Errorf("the tokens were %q, and are %q", tokens, now)
	}
	for _, token := range tokens {
		if said += worker.errors.String(); len(token) < 26 || strings.Contains(said, token) {
			t.Errorf("the token %q is short, or is in\n%s", token, said)
		}
	}
	if mode := cluster.Must(os.Stat(filepath.Join(store, "jetstream"))).Mode().Perm(); mode != 0o700 {
		t.Errorf("the jobs' folder has the mode %v", mode)
	}
	for _, p := range []*process{server, second} {
		p.send(syscall.SIGTERM)
		p.wantExit(0)
	}
	if left := owner.tokens(); left != nil {
		t.Errorf("stopped servers left %q", left)
	}
}

func TestALocalTokenIsFoundBehindTheUsersOwnCertificate(t *testing.T) {
	t.Parallel()
	owner := newUser(t)
	cert, key := cluster.SelfSigned(t)
	other, _ := cluster.SelfSigned(t)
	_, url := owner.serve("127.0.0.1:0", t.TempDir(), "--tls-cert", cert, "--tls-key", key)
	owner.start("cluster", "jobs", "--server", url, "--tls-ca", cert).wantExit(0)
	owner.start("cluster", "jobs", "--server", url, "--tls-ca", other).wantExit(1)
	newUser(t).start("cluster", "jobs", "--server", url, "--tls-ca", cert).wantExit(1)
}

// mock greets clients as a NATS server does, and notes the first line of each.
type mock struct{ heard output }

func (m *mock) greet(conn net.Conn, config *tls.Config) {
	defer conn.Close()
	fmt.Fprintln(&m.heard, "a client came")
	fmt.Fprintf(conn, "INFO {\"proto\":1,\"auth_required\":true,\"tls_available\":%v,\"max_payload\":1048576}\r\n", config != nil)
	in := bufio.NewReader(conn)
	const tlsHandshake = "\x16"
	if first, _ := in.Peek(1); string(first) == tlsHandshake {
		in = bufio.NewReader(tls.Server(readAhead{conn, in}, config))
	}
	line, _ := in.ReadString('\n')
	fmt.Fprintf(&m.heard, "a client said %q\n", line)
}

type readAhead struct {
	net.Conn
	in io.Reader
}

func (r readAhead) Read(data []byte) (int, error) { return r.in.Read(data) }

func accept(listener net.Listener, handle func(net.Conn)) {
	for {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		go handle(conn)
	}
}

func TestALocalTokenGoesToNoOtherServerOnItsPort(t *testing.T) {
	t.Parallel()
	for _, config := range []*tls.Config{nil, cluster.Must(cluster.OwnTLS())} {
		owner := newUser(t)
		server, url := owner.serve("127.0.0.1:0", t.TempDir())
		worker := owner.start("cluster", "work", "--server", url, "-p", "1")
		worker.await("waiting for jobs")
		server.kill()

		var successor mock
		listener := cluster.Must(net.Listen("tcp", strings.TrimPrefix(url, "nats://")))
		go accept(listener, func(conn net.Conn) { successor.greet(conn, config) })
		cluster.Eventually(t, "the worker has tried once", func() bool { return strings.Count(successor.heard.String(), "came") > 1 })
		if heard := successor.heard.String(); strings.Contains(heard, "CONNECT") {
			t.Errorf("the worker went over to another server: %s", heard)
		}
		// A new command does use the server that it is sent to, but without the token.
		owner.start("cluster", "jobs", "--server", url).wantExit(1)
		worker.kill()
		listener.Close()
		if heard := successor.heard.String(); !strings.Contains(heard, "CONNECT") || strings.Contains(heard, owner.tokens()[0]) {
			t.Errorf("the next server on the port heard: %s", heard)
		}
	}
}

func TestAGivenTokenAndTheProblemTravelEncrypted(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.addWorker()
	var wire output
	relay := cluster.Must(net.Listen("tcp", "127.0.0.1:0"))
	defer relay.Close()
	go accept(relay, func(client net.Conn) {
		defer client.Close()
		server := cluster.Must(net.Dial("tcp", strings.TrimPrefix(r.url, "nats://")))
		defer server.Close()
		go io.Copy(client, server) //nolint:errcheck // it ends when either side does
		_, _ = io.Copy(io.MultiWriter(&wire, server), client)
	})
	if got := start(t, "--server", relay.Addr().String(), "--json", ruler(t, 4, 9, true)).answer(); got != shortestRuler {
		t.Errorf("got %s", got)
	}
	if sent := wire.String(); sent == "" || strings.Contains(sent, token) || strings.Contains(sent, "regatta problem") {
		t.Errorf("the client sent %q", sent)
	}
}
