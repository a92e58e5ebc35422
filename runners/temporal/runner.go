package temporal

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/erlab-go/erlab/runners"
)

// Options configure a [Runner].
type Options struct {
	// Build names the sources of this program. Only workers of the same build
	// get shards.
	Build string
	// Slots is how many shards the workers run at once, or 0 to follow the
	// workers that come and go. It sizes batches, and changes no result.
	Slots int
	// Limited holds a larger fleet to Slots shards at once.
	Limited bool
	// Heartbeat is how long a worker may be silent before its shards go to
	// another; 15 seconds if 0.
	Heartbeat time.Duration
	// Warn, if set, is told of troubles that do not end the run.
	Warn func(string)
}

// A Runner is the driver's end of a fleet. It runs the code of all workflows,
// those of nested shards too.
type Runner struct {
	dispatcher
	warn      func(string)
	workflows worker.Worker
	slots     atomic.Int64 // of the workers last seen
	// alive ends when the runner is closed, or has lost its server or workers.
	alive    context.Context
	end      context.CancelCauseFunc
	watching sync.WaitGroup
}

const driverQueuePrefix = "erlab-driver-"

// New returns a runner whose workers share the store's blobs. It first ends
// what killed drivers have left on the server. The caller must close it.
func New(ctx context.Context, server *Server, store *runners.Store, options Options) (*Runner, error) {
	r := &Runner{warn: options.Warn, dispatcher: dispatcher{server: server, store: store, listeners: new(sync.Map), session: session{
		Queue: driverQueuePrefix + strings.ToLower(rand.Text()[:12]), Build: options.Build,
		Slots: options.Slots, Limited: options.Limited, Heartbeat: cmp.Or(options.Heartbeat, 15*time.Second),
	}}}
	if r.warn == nil {
		r.warn = func(string) {}
	}
	if live := r.endOrphans(ctx); live > 0 {
		r.warn("another run is using the same Temporal namespace; if it shares the workers, times are too long")
	}
	r.workflows = worker.New(server.client, r.session.Queue, worker.Options{
		LocalActivityWorkerOnly: true,
		BuildID:                 options.Build, //nolint:staticcheck // as in Serve
		// A driver that is busy decoding is not deadlocked.
		DeadlockDetectionTimeout: time.Minute,
		WorkflowPanicPolicy:      worker.FailWorkflow,
		OnFatalError:             func(err error) { r.end(err) },
	})
	r.workflows.RegisterWorkflowWithOptions(func(ctx workflow.Context, p progress) (failure, error) {
		return runBatches(ctx, p, r.ended)
	}, workflow.RegisterOptions{Name: workflowName})
	r.alive, r.end = context.WithCancelCause(context.WithoutCancel(ctx))
	if err := r.workflows.Start(); err != nil {
		r.end(err)
		return nil, fmt.Errorf("start the workflows on %s: %w", server.address, err)
	}
	_ = r.check() // only to count the slots; watch reports what lasts
	r.watching.Go(r.watch)
	return r, nil
}

// Run implements [runners.Runner]. An outcome's error is only the text of the
// worker's.
func (r *Runner) Run(ctx context.Context, shards []runners.Shard, done func(int, runners.Outcome)) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer context.AfterFunc(r.alive, func() { cancel(context.Cause(r.alive)) })()
	d := r.dispatcher
	d.session.Slots = max(cmp.Or(d.session.Slots, int(r.slots.Load())), 1)
	return d.Run(ctx, shards, done)
}

// ended is called from workflow code, which may be replayed. That is safe: an
// ending that is repeated is ignored, and one that is dropped is made up for
// when the workflow is over.
func (r *Runner) ended(plan runners.Key, e ending) {
	if endings, ok := r.listeners.Load(plan); ok {
		select {
		case endings.(chan ending) <- e:
		default:
		}
	}
}

// Close stops all of the runner's shards that are still under way.
func (r *Runner) Close() {
	r.end(errors.New("the runner is closed"))
	r.watching.Wait()
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	r.terminate(ctx, r.running(ctx)[r.session.Queue], "the run ended")
	r.workflows.Stop()
}

const (
	watchPeriod = 10 * time.Second
	// patience is how long the server, or all workers, may be away.
	patience = 2 * time.Minute
)

// watch ends the runner rather than let it wait for ever: Temporal keeps a
// task queued however long no worker comes.
func (r *Runner) watch() {
	lastWell, well := time.Now(), true
	for {
		select {
		case <-r.alive.Done():
			return
		case <-time.After(watchPeriod):
		}
		err := r.check()
		switch {
		case r.alive.Err() != nil:
		case err == nil:
			lastWell = time.Now()
			r.endOrphans(r.alive)
		case well:
			lastWell = time.Now()
			r.warn(fmt.Sprintf("%v; waiting up to %v", err, patience))
		case time.Since(lastWell) > patience:
			r.end(fmt.Errorf("%w; finished shards are kept, so run the study again to resume", err))
		}
		well = err == nil
	}
}

func (r *Runner) check() error {
	roster, err := r.server.roster(r.alive, r.session.Build)
	if err != nil {
		return fmt.Errorf("lost the Temporal server at %s: %w", r.server.address, err)
	}
	if r.slots.Store(int64(roster.Slots)); roster.Workers == 0 {
		return errors.New("no worker is left")
	}
	return nil
}
