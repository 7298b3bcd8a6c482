package cli

import (
	"cmp"
	"context"
	"os"
	"strings"
	"sync"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/internal/cluster"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

// tokenVariable holds the token, which on the command line every user could read.
const tokenVariable = "REGATTA_TOKEN"

// accessFlags say how to reach a cluster's server.
type accessFlags struct {
	access    cluster.Access
	tokenFile string
}

func (f *accessFlags) declare(flags *pflag.FlagSet) {
	a := &f.access
	flags.StringVar(&a.URL, "server", "", "use the cluster whose server is at `URL`, such as nats://HOST:4222")
	flags.StringVar(&f.tokenFile, "token-file", "", "read the server's token from `FILE` (default: $"+tokenVariable+", or that of your own loopback server)")
	flags.StringVar(&a.CredentialsFile, "creds", "", "log in with a NATS credentials `FILE`")
	flags.StringVar(&a.CAFile, "tls-ca", "", "require TLS, and trust the authority in `FILE`")
	flags.StringVar(&a.CertFile, "tls-cert", "", "show the server the certificate in `FILE`")
	flags.StringVar(&a.KeyFile, "tls-key", "", "the key `FILE` of --tls-cert")
}

func readToken(path string) (string, error) {
	if path == "" {
		return strings.TrimSpace(os.Getenv(tokenVariable)), nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return "", fileError(path, err)
	}
	token := strings.TrimSpace(string(text))
	if token == "" {
		return "", &ir.Error{Source: path, Cause: "the token file is empty"}
	}
	return token, nil
}

func (f *accessFlags) connect(ctx context.Context, log func(string)) (_ *cluster.Conn, err error) {
	a := f.access
	a.Log = log
	if a.Token, err = readToken(f.tokenFile); err != nil {
		return nil, err
	}
	return cluster.Connect(ctx, a)
}

// remoteRun is a solve on a cluster.
type remoteRun struct {
	accessFlags
	job     string
	running sync.Mutex // held while the job may still need cancelling
}

func (r *remoteRun) declare(flags *pflag.FlagSet) {
	r.accessFlags.declare(flags)
	flags.StringVar(&r.job, "job", "", "attach to the cluster's job `ID`, or start it under that id")
}

func (r *remoteRun) check(flags *pflag.FlagSet, config race.Config) error {
	if r.access.URL == "" {
		for _, name := range []string{"server", "job", "token-file", "creds", "tls-ca", "tls-cert", "tls-key"} {
			if flags.Changed(name) {
				return wrongCallf("--%s needs the URL of a --server", name)
			}
		}
		return nil
	}
	if err := cluster.CheckJobID(r.job); err != nil && flags.Changed("job") {
		return wrongCallf("--job: %w", err)
	}
	if config.Deterministic {
		return wrongCallf("give --deterministic or --server, not both")
	}
	return nil
}

// await lets a stopped run cancel its job, after the answer has been printed.
func (r *remoteRun) await() {
	r.running.Lock()
	defer r.running.Unlock()
}

func (c *call) solveRemotely(ctx context.Context, s *session, solver *solve.Solver, config race.Config) (*race.Result, error) {
	r := &s.flags.remote
	tell := func(line string) { s.live.erase(); c.warn(line) }
	conn, err := r.connect(ctx, func(line string) {
		s.mu.Lock()
		defer s.mu.Unlock()
		tell(line)
	})
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	id := cmp.Or(r.job, cluster.NewJobID())
	comment := func(line string) {
		s.ifOpen(func() {
			s.searching = true
			s.format.comment(line)
			if s.flags.json {
				tell(line)
			}
			s.out.Flush()
		})
	}
	announce := func(attached bool) {
		if attached {
			comment("job " + id + " attached")
		} else {
			comment("job " + id + " started")
		}
	}
	config.Remote = conn.Remote(id, cluster.Events{Announce: announce, Untaken: comment})
	if s.flags.count {
		config.OnSolution = nil
	}
	r.running.Lock()
	defer r.running.Unlock()
	return solver.Run(ctx, config, s.flags.goal)
}
