package collect

// Partition is disjoint sets of numbers. The least of each set stands for it.
type Partition []int32

func NewPartition(n int) Partition {
	sets := make(Partition, n)
	for i := range sets {
		sets[i] = int32(i)
	}
	return sets
}

func (s Partition) Find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s Partition) Join(a, b int32) {
	a, b = s.Find(a), s.Find(b)
	s[max(a, b)] = min(a, b)
}
