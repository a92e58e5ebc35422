package local_test

import (
	"context"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/erlab-go/erlab/runners"
	"github.com/erlab-go/erlab/runners/internal/toy"
	"github.com/erlab-go/erlab/runners/local"
)

func rig(t *testing.T, workers int, more map[string]runners.Op) toy.Rig {
	store, err := runners.NewStore(t.Context(), runners.StoreOptions{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { store.Close() })
	dir := t.TempDir()
	ops := toy.Ops(dir)
	for name, op := range more {
		ops[name] = op
	}
	return toy.Rig{Runner: local.New(store, ops, workers), Store: store, Dir: dir}
}

func TestContract(t *testing.T) {
	for _, workers := range []int{1, 3} {
		t.Run(fmt.Sprint(workers), func(t *testing.T) { toy.Contract(t, rig(t, workers, nil)) })
	}
}

func TestNestedShardsUseAllWorkersAndNoMore(t *testing.T) {
	const workers = 3
	var running atomic.Int32
	var full, over atomic.Bool
	r := rig(t, workers, map[string]runners.Op{"term": func(context.Context, *runners.Env, runners.Shard) (runners.Value, error) {
		defer running.Add(-1)
		switch n := running.Add(1); {
		case n == workers:
			full.Store(true)
		case n > workers:
			over.Store(true)
		}
		toy.Await(t, "all workers are busy", full.Load)
		time.Sleep(time.Millisecond)
		return toy.Number(1), nil
	}})
	s := toy.Sum{Name: "s", Terms: 30}
	if r.Expect(t, s.Shard(), r.Run(t, s.Shard())[0], 30); over.Load() {
		t.Error("more shards ran at once than there are workers")
	}
}

func TestTwinsRunOnce(t *testing.T) {
	r := rig(t, 4, nil)
	s := toy.Sum{Name: "twins", Terms: 1, Sleep: 20 * time.Millisecond}
	for _, o := range r.Run(t, s.Shard(), s.Shard(), s.Term(1), s.Shard()) {
		r.Expect(t, s.Shard(), o, 1)
	}
	if journal := toy.Journal(r.Dir, s); journal["term 1"] != 1 {
		t.Error(journal)
	}
}

// Every worker but one waits for a memo whose maker waits for nested shards.
func TestNestedShardsInsideAMemo(t *testing.T) {
	s := toy.Sum{Name: "memo", Terms: 5}
	r := rig(t, 2, map[string]runners.Op{"memo": func(ctx context.Context, env *runners.Env, _ runners.Shard) (runners.Value, error) {
		return runners.Memo(env.Store, "memo", func() (toy.Number, int64, error) {
			return 7, 8, env.Runner.Run(ctx, []runners.Shard{s.Shard()}, nil)
		})
	}})
	shards := []runners.Shard{{Key: "a", Op: "memo"}, {Key: "b", Op: "memo"}, {Key: "c", Op: "memo"}}
	for i, o := range r.Run(t, shards...) {
		r.Expect(t, shards[i], o, 7)
	}
}
