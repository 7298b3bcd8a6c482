// Package limits tests, on large problems of many shapes, that a run stays within its
// memory limit and that every phase ends soon after a stop.
package limits
