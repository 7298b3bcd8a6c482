package cli

import (
	"context"
	"fmt"
	"text/tabwriter"
	"time"

	"github.com/spf13/pflag"

	"github.com/regatta-solver/regatta/internal/cluster"
	"github.com/regatta-solver/regatta/internal/ui/report"
)

const clusterUsage = `Usage:
  regatta cluster serve --store FOLDER      run a server; any NATS server with JetStream will do too
  regatta cluster work --server URL         lend this machine's cores
  regatta cluster jobs --server URL         list the jobs
  regatta cluster cancel --server URL ID    end a job
  regatta --server URL [flags] FILE         solve on the cluster`

func runCluster(c *call, args []string) error {
	runs := map[string]func(*call, []string) error{"serve": runServe, "work": runWork, "jobs": runJobs, "cancel": runCancel}
	if len(args) > 0 && runs[args[0]] != nil {
		return runs[args[0]](c, args[1:])
	}
	if err := c.parse(newFlagSet(), args[:min(len(args), 1)], clusterUsage); err != nil {
		return err
	}
	return wrongCallf("cluster is followed by serve, work, jobs or cancel")
}

func runServe(c *call, args []string) (err error) {
	const usage = `Usage: regatta cluster serve --store FOLDER [flags]

Runs a NATS server with JetStream until interrupted. On an address other than
loopback it needs a token, or --tls-ca. On loopback without them it makes a
token, which only your own commands find. It logs connections, refusals, jobs
and errors of the store on standard error.`
	var config cluster.ServerConfig
	flags := newFlagSet()
	flags.StringVar(&config.Listen, "listen", cluster.DefaultAddress, "listen on `HOST:PORT`")
	flags.StringVar(&config.Store, "store", "", "keep the jobs in `FOLDER`")
	tokenFile := flags.String("token-file", "", "require the token in `FILE` (default: $"+tokenVariable+", or a new one)")
	flags.StringVar(&config.CertFile, "tls-cert", "", "require TLS, with the certificate in `FILE`")
	flags.StringVar(&config.KeyFile, "tls-key", "", "the key `FILE` of --tls-cert")
	flags.StringVar(&config.ClientCAFile, "tls-ca", "", "require client certificates from the authority in `FILE`")
	if err := c.parse(flags, args, usage); err != nil {
		return err
	}
	if flags.NArg() > 0 || config.Store == "" {
		return wrongCallf("the command is: regatta cluster serve --store FOLDER [flags]")
	}
	if config.Token, err = readToken(*tokenFile); err != nil {
		return err
	}
	ctx, stop := c.interruptible()
	defer stop()
	config.Log = c.logEvent
	server, err := cluster.StartServer(config)
	if err != nil {
		return err
	}
	defer server.Close()
	fmt.Fprintln(c.stdout, "listening on", server.URL())
	<-ctx.Done()
	return nil
}

func (c *call) logEvent(line string) { c.warn(time.Now().Format(time.DateTime) + " " + line) }

// onCluster parses a command that takes so many operands, and runs it on a connection.
func (c *call) onCluster(flags *pflag.FlagSet, args []string, synopsis, about string, operands int, run func(context.Context, *cluster.Conn) error) error {
	var f accessFlags
	f.declare(flags)
	synopsis = "regatta cluster " + synopsis
	if err := c.parse(flags, args, "Usage: "+synopsis+"\n\n"+about); err != nil {
		return err
	}
	if f.access.URL == "" || flags.NArg() != operands {
		return wrongCallf("the command is: %s", synopsis)
	}
	ctx, stop := c.interruptible()
	defer stop()
	conn, err := f.connect(ctx, c.logEvent)
	if err != nil {
		return err
	}
	defer conn.Close()
	return run(ctx, conn)
}

func runWork(c *call, args []string) error {
	const about = "Works on one job after another until interrupted. A worker may join or leave at any time."
	flags, cores := newFlagSet(), 0
	flags.FuncP("workers", "p", "lend `N` cores (default: all)", into(&cores, parseWorkers))
	return c.onCluster(flags, args, "work --server URL [flags]", about, 0, func(ctx context.Context, conn *cluster.Conn) error {
		return conn.Work(ctx, cores)
	})
}

func runJobs(c *call, args []string) error {
	const about = "Lists the jobs that run, wait or have not yet expired."
	return c.onCluster(newFlagSet(), args, "jobs --server URL [flags]", about, 0, func(ctx context.Context, conn *cluster.Conn) error {
		jobs, err := conn.Jobs(ctx)
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(c.stdout, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "ID\tSTATE\tSINCE\tFILE")
		for _, job := range jobs {
			state := "ended"
			if job.Running {
				state = "running"
			}
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", job.ID, state, job.Since.Local().Format(time.RFC3339), report.Printable(job.Source))
		}
		return table.Flush()
	})
}

func runCancel(c *call, args []string) error {
	const about = "Ends a job. Its client prints the best so far. If it has ended, new jobs may take its room."
	flags := newFlagSet()
	return c.onCluster(flags, args, "cancel --server URL [flags] ID", about, 1, func(ctx context.Context, conn *cluster.Conn) error {
		return conn.Cancel(ctx, flags.Arg(0))
	})
}
