// Package cluster runs one race on several machines, over NATS JetStream.
//
// There is no coordinator. A job is an entry in a shared registry and three
// stores of its own:
//
//   - an object store, with the problem, the question and large solutions;
//   - a key-value bucket, with the state (best solution, bound, ending), which
//     changes by compare-and-swap, and the outcome of each subproblem, which is
//     written once;
//   - a work queue of subproblems, here called parts.
//
// A worker that takes a part writes its outcome, queues the children that the
// stored outcome names, and only then acknowledges it. A part may thus be
// searched twice, but it counts once. Whoever finds the queue empty checks that
// the outcomes cover the whole space, and ends the job.
//
// Parts and outcomes speak of the problem's own variables, never of a compiled
// network, so a job can pass from one version of Regatta to the next. A part that
// is done has no better solution among those that the client's presolve keeps.
//
// Where the server limits an account's streams or bytes, an ended job gives up
// its stores, and its entry in the registry keeps the answer.
//
// The state and the outcomes are one log, in which a solution comes before any
// outcome that relies on it, and every outcome before the job's end.
package cluster
