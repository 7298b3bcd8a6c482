// Package shape serves the searches that know one kind of problem, such as routes
// or a shop. It runs such a search, and turns its proposals into solutions.
//
// Such a search may overlook a constraint. That only costs
// time: its proposals go through the engine, and it proves nothing.
package shape
