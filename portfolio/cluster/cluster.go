// Package cluster runs the races of package portfolio on several machines, which
// meet at a NATS server with JetStream.
//
//	c, err := cluster.Connect(ctx, "nats://host:4222", cluster.Access{Token: token})
//	if err != nil {
//		return err
//	}
//	defer c.Close()
//	result, err := portfolio.Solve(ctx, m, c.Job(cluster.NewJobID()))
//
// The work is done by whoever calls [Cluster.Work] or runs regatta cluster work.
package cluster

import (
	"cmp"
	"context"
	"log/slog"

	"github.com/regatta-solver/regatta/internal/cluster"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/portfolio"
)

// Access is what a connection needs beside the server's URL. Every field is
// optional. Without credentials, it finds the token of a loopback server that the
// same user started.
type Access struct {
	Token           string
	CredentialsFile string // a NATS user's JWT and seed
	CAFile          string // requires TLS, and trusts this authority
	// CertFile and KeyFile are for a server that asks for client certificates.
	CertFile, KeyFile string
	// Log gets a line, one at a time, for each event that a user should know of,
	// such as a lost server or a refused worker. No line holds a secret.
	Log func(line string)
}

// Cluster is a connection to a server. It outlasts restarts of the server, and
// is safe for concurrent use.
type Cluster struct{ conn *cluster.Conn }

// Connect connects to a URL such as nats://host:4222, or to one of several
// separated by commas. It fails if the server is absent or refuses.
func Connect(ctx context.Context, url string, access Access) (*Cluster, error) {
	conn, err := cluster.Connect(ctx, cluster.Access{
		URL: url, Token: access.Token, CredentialsFile: access.CredentialsFile,
		CAFile: access.CAFile, CertFile: access.CertFile, KeyFile: access.KeyFile, Log: access.Log,
	})
	if err != nil {
		return nil, err
	}
	return &Cluster{conn}, nil
}

// Close closes the connection. Jobs go on without it.
func (c *Cluster) Close() { c.conn.Close() }

// NewJobID returns an id that no other job has.
func NewJobID() string { return cluster.NewJobID() }

// Job runs a race on the cluster, as the job with the id: 1 to 48 lower-case
// letters, digits and hyphens. If that job exists, with the same model and
// question, the race attaches to it; so a program that has kept the id can take
// up a job after a crash. With the id "", each race is a new job.
//
// When the race's context ends, or a limit or goal is reached, a job that it
// started ends too, and one that it attached to goes on. If the job fails, the
// error comes with a Result that holds the best solution received. If no
// worker took the job, the Result's Faults say so.
func (c *Cluster) Job(id string) portfolio.Option {
	return portfolio.At(portfolio.Venue(race.NewVenue(func() race.Remote {
		return c.conn.Remote(cmp.Or(id, NewJobID()), cluster.Events{})
	})))
}

// Cancel ends a job. A race that is attached to it returns the best so far. If
// the job has ended, new jobs may take its room on a server that has limits.
func (c *Cluster) Cancel(ctx context.Context, id string) error { return c.conn.Cancel(ctx, id) }

// Work lends cores, or all of them for 0, to one job after another. It returns
// nil when ctx ends.
func (c *Cluster) Work(ctx context.Context, cores int) error { return c.conn.Work(ctx, cores) }

// ServerConfig is how to run an embedded server. Only Store is required.
type ServerConfig struct {
	// Listen is HOST:PORT, by default 127.0.0.1:4222; port 0 is any free one. An
	// address other than loopback needs Token or ClientCAFile. On loopback without
	// them, the server makes a token that only the same user's connections find.
	Listen            string
	Store             string // the folder that keeps the jobs
	Token             string
	CertFile, KeyFile string // require TLS
	ClientCAFile      string // requires client certificates from this authority
	// Logger, if set, is told of connections, refusals, jobs and errors of the store.
	Logger *slog.Logger
}

// Server is an embedded NATS server with JetStream.
type Server struct{ server *cluster.Server }

// StartServer returns once the server accepts connections. It refuses a store
// that another server is using.
func StartServer(config ServerConfig) (*Server, error) {
	c := cluster.ServerConfig{
		Listen: cmp.Or(config.Listen, cluster.DefaultAddress), Store: config.Store, Token: config.Token,
		CertFile: config.CertFile, KeyFile: config.KeyFile, ClientCAFile: config.ClientCAFile,
	}
	if config.Logger != nil {
		c.Log = func(line string) { config.Logger.Info(line) }
	}
	server, err := cluster.StartServer(c)
	if err != nil {
		return nil, err
	}
	return &Server{server}, nil
}

// URL is where the server listens. It holds no credentials.
func (s *Server) URL() string { return s.server.URL() }

// Close stops the server. Its jobs go on when one starts on the same store.
func (s *Server) Close() { s.server.Close() }
