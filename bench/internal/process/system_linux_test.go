package process

import (
	"os/exec"
	"slices"
	"sync"
	"testing"
)

func TestPinningAChildHidesNoCoreFromOthers(t *testing.T) {
	all, err := CPUs()
	if err != nil || len(all) < 2 {
		t.Skipf("needs two cores, and has %v (%v)", all, err)
	}
	var starters sync.WaitGroup
	for range 8 {
		starters.Go(func() {
			for range 25 {
				cmd := exec.Command("true")
				if err := startOn(cmd, all[:1]); err != nil {
					t.Error(err)
					return
				}
				if seen, _ := CPUs(); !slices.Equal(seen, all) {
					t.Errorf("the cores are %v, want %v", seen, all)
				}
				_ = cmd.Wait()
			}
		})
	}
	starters.Wait()
}
