// Package local runs shards on goroutines, and hands their outputs over in
// memory.
package local

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/erlab-go/erlab/runners"
	"github.com/erlab-go/erlab/runners/internal/execute"
)

// A Runner runs as many shards at once as it has workers.
//
// A shard that waits for nested shards lends them its worker, and idle workers
// join in. So nested shards always get on, whatever locks their parent holds,
// and no more parents are under way than there are workers.
type Runner struct {
	store *runners.Store
	ops   map[string]runners.Op
	idle  chan string // the names of idle workers
	lent  chan string // in a nested runner, the parent's worker
	// underWay maps the key of each running shard to a channel closed at its end.
	underWay *sync.Map
}

// New returns a runner with that many workers, or with one for each core if
// workers is 0.
func New(store *runners.Store, ops map[string]runners.Op, workers int) *Runner {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	r := &Runner{store: store, ops: ops, idle: make(chan string, workers), underWay: new(sync.Map)}
	for i := range workers {
		r.idle <- fmt.Sprintf("worker-%d", i+1)
	}
	return r
}

// Run implements [runners.Runner]. It starts the shards in order.
func (r *Runner) Run(ctx context.Context, shards []runners.Shard, done func(int, runners.Outcome)) error {
	var running sync.WaitGroup
	var serial sync.Mutex
	for i, shard := range shards {
		worker, ok := r.hire(ctx)
		if !ok {
			break
		}
		running.Go(func() {
			outcome := r.runOnce(ctx, worker, shard)
			if done == nil || (outcome.Err != nil && ctx.Err() != nil) {
				return
			}
			serial.Lock()
			defer serial.Unlock()
			done(i, outcome)
		})
	}
	running.Wait()
	return ctx.Err()
}

type worker struct {
	name string
	home chan string
}

func (w worker) dismiss() { w.home <- w.name }

func (r *Runner) hire(ctx context.Context) (worker, bool) {
	if ctx.Err() != nil {
		return worker{}, false
	}
	select {
	case name := <-r.lent:
		return worker{name, r.lent}, true
	default:
	}
	select {
	case name := <-r.lent:
		return worker{name, r.lent}, true
	case name := <-r.idle:
		return worker{name, r.idle}, true
	case <-ctx.Done():
		return worker{}, false
	}
}

// runOnce lets a twin of the shard that is under way finish first, and then
// finds its output in the store. It dismisses the worker.
func (r *Runner) runOnce(ctx context.Context, w worker, shard runners.Shard) runners.Outcome {
	ended := make(chan struct{})
	for {
		twin, found := r.underWay.LoadOrStore(shard.Key, ended)
		if !found {
			break
		}
		w.dismiss()
		select {
		case <-twin.(chan struct{}):
		case <-ctx.Done():
		}
		var ok bool
		if w, ok = r.hire(ctx); !ok {
			return runners.Outcome{Err: ctx.Err()}
		}
	}
	defer w.dismiss()
	defer close(ended)
	defer r.underWay.Delete(shard.Key)

	nested := *r
	nested.lent = make(chan string, 1)
	nested.lent <- w.name
	return execute.Worker{Name: w.name, Store: r.store, Ops: r.ops, Nested: nested.runNested}.Run(ctx, shard)
}

func (r *Runner) runNested(ctx context.Context, shards []runners.Shard, done func(int, runners.Outcome), wait execute.Wait) error {
	defer wait()()
	return r.Run(ctx, shards, done)
}
