package cluster

import (
	"strings"
	"testing"
)

func TestDefaultQuotasFitTheMachine(t *testing.T) {
	const memory = 24 << 30
	for _, cores := range []int{1, 2, 7, 64} {
		for most := 1; most <= 32; most++ {
			q, err := divide(cores, memory, Options{MostWorkers: most})
			if err != nil || q.Oversubscribed(most) || q.Memory*int64(most)+serverMemory > memory || float64(q.Slots) > max(q.CPUs, 1) {
				t.Errorf("%d workers on %d cores: %+v, %v", most, cores, q, err)
			}
			if unused := float64(cores) - q.ServerCPUs - float64(most)*q.CPUs; unused > 0.01*float64(most) {
				t.Errorf("%d workers leave %v of %d cores", most, unused, cores)
			}
		}
	}
}

func TestChosenQuotas(t *testing.T) {
	q, err := divide(8, 1<<34, Options{MostWorkers: 4, CPUs: 2.5})
	if err != nil || q.Slots != 2 || q.Oversubscribed(2) || !q.Oversubscribed(3) || !strings.Contains(q.String(), "2.5 CPU") {
		t.Errorf("%+v, %v", q, err)
	}
	for want, options := range map[string]Options{"runner.cpus": {CPUs: 9}, "runner.memory": {Memory: 1 << 20}, "do not fit": {MostWorkers: 1000}} {
		if _, err := divide(8, 1<<34, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v", options, err)
		}
	}
}
