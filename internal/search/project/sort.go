package project

// sorter is a stable radix sort of activities.
type sorter struct {
	keys   []int64 // by activity
	spare  []int32
	counts [1<<radixBits + 1]int32
}

const radixBits = 10

func (s *sorter) sort(order []int32) {
	least, most := s.keys[order[0]], s.keys[order[0]]
	for _, a := range order {
		least, most = min(least, s.keys[a]), max(most, s.keys[a])
	}
	for shift := 0; (most-least)>>shift > 0; shift += radixBits {
		counts := s.counts[:min((most-least)>>shift+1, 1<<radixBits)+1]
		clear(counts)
		for _, a := range order {
			counts[(s.keys[a]-least)>>shift&(1<<radixBits-1)+1]++
		}
		for digit := 1; digit < len(counts); digit++ {
			counts[digit] += counts[digit-1]
		}
		s.spare = append(s.spare[:0], order...)
		for _, a := range s.spare {
			digit := (s.keys[a] - least) >> shift & (1<<radixBits - 1)
			order[counts[digit]] = a
			counts[digit]++
		}
	}
}
