package main

import "github.com/regatta-solver/regatta/model"

func shopFormats() map[string]func(*numbers) *draft {
	readers := map[string]func(*shop, *numbers){
		"jobshop":   (*shop).readPairs,
		"flexible":  (*shop).readFlexible,
		"JSP":       (*shop).readJSP,
		"FJSP":      (*shop).readFJSP,
		"HFSP":      (*shop).readHFSP,
		"PMP":       (*shop).readPMP,
		"NPFSP":     (*shop).readFlow,
		"OSP":       func(s *shop, in *numbers) { s.open = true; s.readFlow(in) },
		"NW-PFSP":   func(s *shop, in *numbers) { s.noWait = true; s.readFlow(in) },
		"PFSP":      (*shop).readPermutation,
		"SDST-PFSP": (*shop).readWithSetups,
		"TT-PFSP":   func(s *shop, in *numbers) { s.due = in.list(len(s.jobs)); s.readPermutation(in) },
		"TCT-PFSP":  func(s *shop, in *numbers) { s.due = make([]int, len(s.jobs)); s.readPermutation(in) },
	}
	formats := map[string]func(*numbers) *draft{}
	for name, read := range readers {
		formats[name] = func(in *numbers) *draft {
			s := &shop{jobs: make([][][]model.Mode, in.count()), machines: in.count()}
			read(s, in)
			if in.err != nil {
				return nil
			}
			return s.draft()
		}
	}
	return formats
}

// add appends an operation to a job.
func (s *shop) add(job int, modes ...model.Mode) { s.jobs[job] = append(s.jobs[job], modes) }

// readPairs reads a line for each job, of a machine from 0 and a length for each operation.
// A pair of negative numbers may end it.
func (s *shop) readPairs(in *numbers) {
	for j := range s.jobs {
		for len(s.jobs[j]) == 0 || len(in.words) > 0 && in.words[0] != "-1" && in.err == nil {
			s.add(j, model.Mode{Machine: in.between(0, s.machines-1), Length: in.next()})
		}
		in.skipLine()
	}
}

// readFlexible reads Brandimarte's format, whose machines count from 1.
func (s *shop) readFlexible(in *numbers) {
	in.skipLine()
	for j := range s.jobs {
		for range in.count() {
			var modes []model.Mode
			for range in.count() {
				modes = append(modes, model.Mode{Machine: in.between(1, s.machines) - 1, Length: in.next()})
			}
			s.add(j, modes...)
		}
	}
}

func (s *shop) readJSP(in *numbers) {
	for j, lengths := range in.grid(len(s.jobs), s.machines) {
		for _, length := range lengths {
			s.add(j, model.Mode{Machine: in.between(1, s.machines) - 1, Length: length})
		}
	}
}

// readModes reads an operation's length on each machine, or 0 where it cannot run.
func (s *shop) readModes(in *numbers, job int) {
	var modes []model.Mode
	for machine, length := range in.list(s.machines) {
		if length > 0 {
			modes = append(modes, model.Mode{Machine: machine, Length: length})
		}
	}
	if modes == nil {
		in.fail("an operation has no machine")
	}
	s.add(job, modes...)
}

func (s *shop) readFJSP(in *numbers) {
	var counts []int
	for range s.jobs {
		counts = append(counts, in.count())
	}
	for j, count := range counts {
		for range count {
			s.readModes(in, j)
		}
	}
}

func (s *shop) readPMP(in *numbers) {
	for j := range s.jobs {
		s.readModes(in, j)
	}
}

func (s *shop) readHFSP(in *numbers) {
	firsts := []int{0} // the first machine of each stage
	for stage := range s.machines {
		firsts = append(firsts, firsts[stage]+in.count())
	}
	for j, lengths := range in.grid(len(s.jobs), s.machines) {
		for stage, length := range lengths {
			var modes []model.Mode
			for machine := firsts[stage]; machine < firsts[stage+1]; machine++ {
				modes = append(modes, model.Mode{Machine: machine, Length: length})
			}
			s.add(j, modes...)
		}
	}
	s.machines = firsts[s.machines]
}

func (s *shop) readFlow(in *numbers) {
	for j, lengths := range in.grid(len(s.jobs), s.machines) {
		for machine, length := range lengths {
			s.add(j, model.Mode{Machine: machine, Length: length})
		}
	}
}

func (s *shop) readPermutation(in *numbers) {
	s.oneOrder = true
	s.readFlow(in)
}

func (s *shop) readWithSetups(in *numbers) {
	s.readPermutation(in)
	for range s.machines {
		s.setups = append(s.setups, in.grid(len(s.jobs), len(s.jobs)))
	}
}
