// Package custom has the propagators that serve any global: by its definition, by a
// program's own filter, and under a condition.
package custom
