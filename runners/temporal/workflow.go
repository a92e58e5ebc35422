package temporal

import (
	"errors"
	"fmt"
	"time"

	sdk "go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/erlab-go/erlab/runners"
)

const (
	// attempts bounds the retries of a batch whose worker or blob store failed.
	attempts = 5
	// A batch adds up to six events to a history that may hold 51,200.
	batchesPerRun = 1000
	// mostPending stays well below the 2,000 activities that may be pending.
	mostPending = 500
)

// A session is what the workers must know of the driver.
type session struct {
	// Queue is where the driver takes workflow tasks, and its name.
	Queue string
	Build string
	// Slots is how many shards the fleet runs at once. If Limited, the fleet
	// could run more and must be held to that.
	Slots     int
	Limited   bool
	Heartbeat time.Duration
}

// A task is the input of an activity.
type task struct {
	Session session
	Plan    runners.Key
	Batch   int
	Nested  bool
}

// window is how many activities of the task's workflow are pending at once.
func (t task) window() int {
	slots := t.Session.Slots
	switch {
	case t.Session.Limited:
	case t.Nested:
		// The server queues what is scheduled together in any order, and a large
		// batch that starts late ends late. A few spare ones keep workers fed.
		slots += 1 + slots/4
	default:
		slots += 32 // for workers that join later
	}
	return min(slots, mostPending)
}

// progress is the input of a workflow: the next task, and how many there are.
type progress struct {
	Next    task
	Batches int
	// Ready is how many batches have their inputs written.
	Ready int
	Last  failure
}

const readySignal = "ready"

// A readiness raises [progress.Ready]. One without a plan holds for any.
type readiness struct {
	Plan  runners.Key
	Ready int
}

// A failure is why a batch used up its attempts.
type failure struct {
	Message string
	// Lost means that its worker fell silent, which any one shard may have caused.
	Lost bool
}

// An ending tells the driver early that a batch is over.
type ending struct {
	batch   int
	failure failure
}

// runBatches is the workflow. It returns the last failure; which batches
// failed shows in their missing reports. ended must not block.
func runBatches(ctx workflow.Context, p progress, ended func(runners.Key, ending)) (failure, error) {
	ctx = workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		TaskQueue:           shardQueue(p.Next.Session.Build, p.Next.Nested),
		StartToCloseTimeout: 30 * 24 * time.Hour, // one is required; heartbeats find lost workers
		HeartbeatTimeout:    p.Next.Session.Heartbeat,
		RetryPolicy:         &sdk.RetryPolicy{InitialInterval: 250 * time.Millisecond, MaximumAttempts: attempts},
	})
	selector, pending := workflow.NewSelector(ctx), 0
	signals := workflow.GetSignalChannel(ctx, readySignal)
	hear := func(workflow.ReceiveChannel, bool) {
		for news := (readiness{}); signals.ReceiveAsync(&news); {
			if news.Plan == "" || news.Plan == p.Next.Plan {
				p.Ready = max(p.Ready, news.Ready)
			}
		}
	}
	selector.AddReceive(signals, hear)
	for end := min(p.Batches, p.Next.Batch+batchesPerRun); p.Next.Batch < end || pending > 0; {
		if p.Next.Batch >= min(end, p.Ready) || pending == p.Next.window() {
			selector.Select(ctx)
			continue
		}
		batch := p.Next.Batch
		selector.AddFuture(workflow.ExecuteActivity(ctx, activityName, p.Next), func(f workflow.Future) {
			pending--
			e := ending{batch: batch}
			if err := f.Get(ctx, nil); err != nil {
				e.failure = failureOf(err)
				p.Last = e.failure
			}
			ended(p.Next.Plan, e)
		})
		p.Next.Batch++
		pending++
	}
	if p.Next.Batch < p.Batches {
		hear(signals, true) // a signal that is not read is lost
		return failure{}, workflow.NewContinueAsNewError(ctx, workflowName, p)
	}
	return p.Last, nil
}

func failureOf(err error) failure {
	if is[*sdk.TimeoutError](err) {
		return failure{Lost: true, Message: fmt.Sprintf(
			"gave up after %d attempts: the worker died or fell silent; if it ran out of memory, give it more", attempts)}
	}
	message := err.Error()
	if fromWorker, ok := errors.AsType[*sdk.ApplicationError](err); ok {
		message = fromWorker.Message()
	}
	return failure{Message: fmt.Sprintf("gave up after %d attempts: %.2000s", attempts, message)}
}
