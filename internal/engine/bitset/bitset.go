// Package bitset has word-parallel operations on slices of 64-bit words.
package bitset

import "math/bits"

// Words returns how many words hold n bits.
func Words(n int) int { return (n + 63) >> 6 }

// Set sets bit i.
func Set(words []uint64, i int) { words[i>>6] |= 1 << (i & 63) }

// Clear clears bit i.
func Clear(words []uint64, i int) { words[i>>6] &^= 1 << (i & 63) }

// Has reports whether bit i is set.
func Has(words []uint64, i int) bool { return words[i>>6]>>(i&63)&1 != 0 }

// CountRange counts the set bits from first to last, both included.
func CountRange(words []uint64, first, last int) int {
	n := 0
	w := words[first>>6] >> (first & 63) << (first & 63)
	for i := first >> 6; i < last>>6; i++ {
		n += bits.OnesCount64(w)
		w = words[i+1]
	}
	return n + bits.OnesCount64(w<<(63-last&63))
}

// Interval returns the word whose bit i says that lo <= from+i <= hi.
func Interval(from, lo, hi int64) uint64 {
	return ^uint64(0) << uint64(max(lo-from, 0)) & (^uint64(0) >> uint64(max(from+63-hi, 0)))
}

// Meet reports whether b has a bit of a. It is for a few words, where a call would cost the most.
func Meet(a, b []uint64) bool { return firstCommonPlain(a, b) >= 0 }
