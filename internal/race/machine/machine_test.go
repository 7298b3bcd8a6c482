package machine

import (
	"runtime"
	"testing"
	"testing/fstest"
)

func TestAQuotaOfOneCoreIsSeen(t *testing.T) {
	for _, c := range []struct {
		files map[string]string
		want  bool
	}{
		{nil, false},
		{map[string]string{"cpu.max": "max 100000\n"}, false},
		{map[string]string{"cpu.max": "100000 100000\n"}, true},
		{map[string]string{"cpu.max": "25000 100000\n"}, true},
		{map[string]string{"cpu.max": "150000 100000\n"}, false},
		{map[string]string{"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, false},
		{map[string]string{"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "50000\n"}, true},
		{map[string]string{"cpu/cpu.cfs_quota_us": "100000\n", "cpu/cpu.cfs_period_us": "50000\n"}, false},
	} {
		cgroup := fstest.MapFS{}
		for name, text := range c.files {
			cgroup[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := quotaIsOneCore(cgroup); got != c.want {
			t.Errorf("%q: got %t", c.files, got)
		}
	}
}

func TestCoresStayWithinGOMAXPROCS(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if got := Cores(); got != 1 {
		t.Errorf("got %d cores", got)
	}
}
