package interrupt

import (
	"sync/atomic"
	"testing"
)

func TestPollUnwindsOnlyOnceStopped(t *testing.T) {
	var stop atomic.Bool
	steps := func(polled *atomic.Bool) (done int) {
		defer Catch()
		for ; done < 10; done++ {
			stop.Store(done >= 3)
			Poll(polled)
		}
		return done
	}
	if stopped, free := steps(&stop), steps(nil); stopped != 3 || free != 10 {
		t.Errorf("took %d steps with a stop and %d without", stopped, free)
	}
}

func TestCatchLetsAFaultPass(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "fault" {
			t.Errorf("recovered %v", cause)
		}
	}()
	defer Catch()
	panic("fault")
}
