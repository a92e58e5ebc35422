package toy

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erlab-go/erlab/runners"
)

// A Rig is a runner under test, whose workers have the [Ops] of Dir.
type Rig struct {
	Runner runners.Runner
	Store  *runners.Store
	Dir    string
}

// Run runs shards, and checks that each ends exactly once.
func (r Rig) Run(t testing.TB, shards ...runners.Shard) []runners.Outcome {
	t.Helper()
	outcomes, calls := make([]runners.Outcome, len(shards)), make([]int, len(shards))
	err := r.Runner.Run(t.Context(), shards, func(i int, o runners.Outcome) { outcomes[i], calls[i] = o, calls[i]+1 })
	if err != nil {
		t.Errorf("run: %v", err)
		return outcomes
	}
	for i, n := range calls {
		if n != 1 {
			t.Errorf("shard %d ended %d times", i, n)
		}
	}
	return outcomes
}

// Expect checks a shard's stored output.
func (r Rig) Expect(t testing.TB, shard runners.Shard, o runners.Outcome, want Number) {
	t.Helper()
	if got, err := runners.Get(t.Context(), r.Store, shard.Key, Decode); o.Err != nil || err != nil || got != want {
		t.Errorf("%s %s: got %d (%v, %v), want %d", shard.Op, shard.Args, got, o.Err, err, want)
	}
}

// AwaitGate waits until the terms that pass the sum's gate are stored, and that
// many more are held at it.
func (r Rig) AwaitGate(t testing.TB, s Sum, held int) {
	t.Helper()
	Await(t, "terms are at the gate", func() bool {
		started := Started(r.Dir, s)
		return len(started) >= s.Gate+held && !slices.ContainsFunc(started[:s.Gate], func(n int) bool { return !r.Store.Has(t.Context(), s.Term(n).Key) })
	})
}

// ExpectNoRepeats checks that the terms that passed the gate ran only once.
func (r Rig) ExpectNoRepeats(t testing.TB, s Sum) {
	t.Helper()
	started := Started(r.Dir, s)
	for _, n := range started[:s.Gate] {
		if slices.Contains(started[s.Gate:], n) {
			t.Errorf("finished term %d ran again: %v", n, started)
		}
	}
}

// Await waits until something is so.
func Await(t testing.TB, what string, so func() bool) {
	t.Helper()
	for start := time.Now(); !so(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatalf("timed out waiting until %s", what)
		}
	}
}

// Contract tests what [runners.Runner] promises.
func Contract(t *testing.T, r Rig) {
	t.Run("nested shards", r.nested)
	t.Run("finished shards are skipped", r.skipped)
	t.Run("failures leave the others alone", r.failures)
	t.Run("many small shards", r.many)
	t.Run("stopping", r.stopping)
}

func (r Rig) nested(t *testing.T) {
	sums := []Sum{{Name: "a", Terms: 40}, {Name: "b", Terms: 3}, {Name: "c", Terms: 5, Depth: 3}, {Name: "d"}}
	var shards []runners.Shard
	for _, s := range sums {
		shards = append(shards, s.Shard())
	}
	for i, o := range r.Run(t, shards...) {
		r.Expect(t, shards[i], o, sums[i].Want())
		nested := 0
		for _, load := range o.Nested {
			nested += load.Shards
		}
		if want := sums[i].Terms + sums[i].Depth; nested != want || o.Worker == "" || o.Cached || o.PeakBytes == 0 {
			t.Errorf("sum %d: want %d nested shards, got %+v", i, want, o)
		}
		if sums[i].Terms > 0 && (o.Waited <= 0 || o.Waited >= o.Seconds) {
			t.Errorf("sum %d waited %v of %v seconds", i, o.Waited, o.Seconds)
		}
	}
}

func (r Rig) skipped(t *testing.T) {
	s := Sum{Name: "skipped", Terms: 3}
	r.Run(t, s.Term(2))
	r.Expect(t, s.Shard(), r.Run(t, s.Shard())[0], s.Want())
	if again := r.Run(t, s.Shard())[0]; !again.Cached || again.Seconds != 0 {
		t.Errorf("second run: %+v", again)
	}
	for event, n := range Journal(r.Dir, s) {
		if n != 1 {
			t.Errorf("%s ran %d times", event, n)
		}
	}
}

func (r Rig) failures(t *testing.T) {
	unlucky, lucky := Sum{Name: "unlucky", Terms: 9, Fails: 2}, Sum{Name: "lucky", Terms: 2}
	outcomes := r.Run(t, unlucky.Shard(), runners.Shard{Key: runners.NewKey("p"), Op: "panic"},
		runners.Shard{Key: runners.NewKey("u"), Op: "nonesuch"}, lucky.Shard())
	for i, want := range []string{"term 2 is unlucky", "panic: on purpose", `unknown op "nonesuch"`} {
		if err := outcomes[i].Err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	r.Expect(t, lucky.Shard(), outcomes[3], lucky.Want())
	r.Expect(t, unlucky.Term(9), runners.Outcome{}, 9)
	if n := Journal(r.Dir, unlucky)["term 2"]; n != 1 || r.Store.Has(t.Context(), unlucky.Shard().Key) {
		t.Errorf("the failing term ran %d times, or its sum was stored", n)
	}
}

func (r Rig) many(t *testing.T) {
	shards := make([]runners.Shard, 10_000)
	for i := range shards {
		shards[i] = Sum{Name: "many"}.Shard()
		shards[i].Key, shards[i].Small = runners.NewKey("many", fmt.Sprint(i)), true
	}
	for i, o := range r.Run(t, shards...) {
		if r.Expect(t, shards[i], o, 0); t.Failed() {
			break
		}
	}
}

func (r Rig) stopping(t *testing.T) {
	s := Sum{Name: "stopping", Terms: 2, Gate: 1}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	ended := make(chan error)
	go func() {
		ended <- r.Runner.Run(ctx, []runners.Shard{s.Shard()}, func(_ int, o runners.Outcome) { t.Errorf("a stopped shard ended: %+v", o) })
	}()
	r.AwaitGate(t, s, 1)
	stop()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if err := Open(r.Dir, s); err != nil {
		t.Fatal(err)
	}
	r.Expect(t, s.Shard(), r.Run(t, s.Shard())[0], s.Want())
	r.ExpectNoRepeats(t, s)
}
