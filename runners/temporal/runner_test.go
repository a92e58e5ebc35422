package temporal

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.temporal.io/sdk/client"

	"github.com/erlab-go/erlab/runners"
	"github.com/erlab-go/erlab/runners/internal/toy"
)

func TestOneWorkerOfOneSlot(t *testing.T) {
	dir := t.TempDir()
	serve(t, dir, Worker{Name: "only", Build: t.Name(), Slots: 1})
	toy.Contract(t, drive(t, dir, Options{Build: t.Name(), Slots: 1}))
}

func TestNestedShardsFillTheFleetAndLeaveOnlyOutputs(t *testing.T) {
	for name, options := range map[string]Options{"whole": {Slots: 4}, "limited": {Slots: 2, Limited: true}} {
		t.Run(name, func(t *testing.T) {
			var running atomic.Int32
			var full, over atomic.Bool
			dir := t.TempDir()
			ops := toy.Ops(dir)
			ops["term"] = func(context.Context, *runners.Env, runners.Shard) (runners.Value, error) {
				defer running.Add(-1)
				switch n := int(running.Add(1)); {
				case n == options.Slots:
					full.Store(true)
				case n > options.Slots:
					over.Store(true)
				}
				toy.Await(t, "all slots are busy", full.Load)
				time.Sleep(20 * time.Millisecond)
				return toy.Number(1), nil
			}
			options.Build = t.Name()
			serve(t, dir, Worker{Name: "a", Build: t.Name(), Slots: 2, Ops: ops})
			serve(t, dir, Worker{Name: "b", Build: t.Name(), Slots: 2, Ops: ops})
			rig, s := drive(t, dir, options), toy.Sum{Name: "s", Terms: 24}
			if rig.Expect(t, s.Shard(), rig.Run(t, s.Shard())[0], 24); over.Load() {
				t.Error("more shards ran at once than allowed")
			}
			if blobs, _ := filepath.Glob(filepath.Join(dir, "??", "*")); len(blobs) != s.Terms+1 {
				t.Errorf("%d blobs are left for %d outputs", len(blobs), s.Terms+1)
			}
		})
	}
}

// slowInput takes long to encode, and then does what then says.
type slowInput struct {
	toy.Number
	then func() error
}

func (s slowInput) Encode(w io.Writer) error {
	time.Sleep(feedPeriod)
	return cmp.Or(s.then(), s.Number.Encode(w))
}

// The parent's first attempt fails at its last input, once its workflow is under
// way. The second must finish that workflow.
func TestShardsStartWhileInputsAreWritten(t *testing.T) {
	dir, s := t.TempDir(), toy.Sum{Name: "fed", Terms: 3 * blobRequests}
	var failed atomic.Bool
	ops := toy.Ops(dir)
	ops["sum"] = func(ctx context.Context, env *runners.Env, _ runners.Shard) (runners.Value, error) {
		var shards []runners.Shard
		for n := 1; n <= s.Terms; n++ {
			shards = append(shards, s.Term(n))
			shards[n-1].Input = slowInput{toy.Number(n), func() error {
				if n < s.Terms || failed.Swap(true) {
					return nil
				}
				toy.Await(t, "a term has started", func() bool { return len(toy.Started(dir, s)) > 0 })
				return errors.New("a passing trouble")
			}}
		}
		return s.Want(), env.Runner.Run(ctx, shards, nil)
	}
	serve(t, dir, Worker{Name: "only", Build: t.Name(), Slots: 2, Ops: ops})
	rig := drive(t, dir, Options{Build: t.Name(), Slots: 2})
	rig.Expect(t, s.Shard(), rig.Run(t, s.Shard())[0], s.Want())
	if started := toy.Started(dir, s); len(started) != s.Terms || !failed.Load() {
		t.Errorf("terms started: %v", started)
	}
}

func TestAWorkerOfAnotherBuildIsRefused(t *testing.T) {
	serve(t, t.TempDir(), Worker{Name: "stranger", Build: "theirs"})
	server := dial(t)
	toy.Await(t, "the worker is refused by name", func() bool {
		_, err := server.AwaitWorkers(t.Context(), "ours", 1, 0, func() {})
		if err == nil {
			t.Fatal("it is accepted")
		}
		return strings.Contains(err.Error(), "other sources") && strings.Contains(err.Error(), "stranger (build theirs)")
	})
}

func TestAWorkerWithOtherBlobsSaysSo(t *testing.T) {
	serve(t, t.TempDir(), Worker{Name: "astray", Build: t.Name()})
	err := drive(t, t.TempDir(), Options{Build: t.Name(), Slots: 1}).Run(t, toy.Sum{Name: "s"}.Shard())[0].Err
	if err == nil || !strings.Contains(err.Error(), "astray does not see the driver's blobs") {
		t.Error(err)
	}
}

// The killed driver's sum holds the worker's only slot, waiting for a workflow
// that nobody runs.
func TestAKilledDriverIsResumed(t *testing.T) {
	dir, s := t.TempDir(), orphanedSum
	serve(t, dir, Worker{Name: "only", Build: t.Name(), Slots: 1})
	driver := exec.Command(os.Args[0], "driver", "--address", shared.fleet.Address(), "--blobs", dir, "--build", t.Name())
	if err := driver.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = driver.Process.Kill(), driver.Wait() }()
	toy.Await(t, "a term is at the gate", func() bool { return len(toy.Started(dir, s)) > s.Gate })
	if err := driver.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	rig := drive(t, dir, Options{Build: t.Name(), Slots: 1})
	must(0, toy.Open(dir, s))(t)
	rig.Expect(t, s.Shard(), rig.Run(t, s.Shard())[0], s.Want())
	rig.ExpectNoRepeats(t, s)
}

func TestALiveDriverIsLeftAlone(t *testing.T) {
	dir, s := t.TempDir(), toy.Sum{Name: "live", Terms: 2, Gate: 1}
	serve(t, dir, Worker{Name: "only", Build: t.Name(), Slots: 1})
	first, outcome := drive(t, dir, Options{Build: t.Name(), Slots: 1}), make(chan runners.Outcome)
	go func() { outcome <- first.Run(t, s.Shard())[0] }()
	toy.Await(t, "the server lists its workflows", func() bool { return len(first.Runner.(*Runner).running(t.Context())) > 0 })
	var warned atomic.Bool
	drive(t, dir, Options{Build: t.Name(), Slots: 1, Warn: func(string) { warned.Store(true) }})
	must(0, toy.Open(dir, s))(t)
	if first.Expect(t, s.Shard(), <-outcome, s.Want()); !warned.Load() {
		t.Error("the second driver was not told of the first")
	}
}

func TestDialFailsClearly(t *testing.T) {
	// A socket of our own that hangs up on everyone.
	listener := must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer listener.Close()
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			conn.Close()
		}
	}()
	address := listener.Addr().String()
	if _, err := Dial(t.Context(), client.Options{HostPort: address}); err == nil || !strings.Contains(err.Error(), "cannot reach a Temporal server at "+address) {
		t.Error(err)
	}
	if _, err := Dial(t.Context(), client.Options{HostPort: dial(t).address, Namespace: "absent"}); err == nil || !strings.Contains(err.Error(), `namespace "absent"`) {
		t.Error(err)
	}
}
