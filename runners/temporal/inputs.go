package temporal

import (
	"context"
	"math"
	"time"

	"go.temporal.io/api/serviceerror"
	"go.temporal.io/sdk/client"
	"golang.org/x/sync/errgroup"

	"github.com/erlab-go/erlab/runners"
)

const (
	// blobRequests is how many blobs are read or written at once, since each may
	// be a round trip to S3.
	blobRequests = 8
	// feedPeriod is how long written inputs wait before the workflow is told.
	feedPeriod = 200 * time.Millisecond
)

func eachShard(shards []int, do func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(blobRequests)
	for _, i := range shards {
		group.Go(func() error { return do(i) })
	}
	return group.Wait()
}

// skipStored ends the shards that the store has, and returns the others.
func (c *call) skipStored(ctx context.Context, todo []int) (left []int, err error) {
	stored := make([]bool, len(c.shards))
	err = eachShard(todo, func(i int) error {
		stored[i] = c.store.Has(ctx, c.shards[i].Key)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	for _, i := range todo {
		if stored[i] {
			c.finish(ctx, i, runners.Outcome{Cached: true})
		} else {
			left = append(left, i)
		}
	}
	return left, nil
}

func (c *call) writeInputs(ctx context.Context, shards []int) error {
	return eachShard(shards, func(i int) error {
		shard := c.shards[i]
		if shard.Input == nil || c.written[i] {
			return ctx.Err()
		}
		c.written[i] = true
		defer c.store.Forget(shard.InputKey())
		return c.store.Put(ctx, shard.InputKey(), shard.Input)
	})
}

// feed writes a round's inputs and starts its workflow. Encoding them can be
// half of a trial's serial work, so the workers begin on the first batches while
// the later ones are being written.
func (c *call) feed(ctx context.Context, r *round) error {
	tell, told := c.start, time.Now()
	var unwritten []int
	for b, batch := range r.plan.Batches {
		for _, shard := range batch {
			unwritten = append(unwritten, r.todo[shard])
		}
		last := b == len(r.plan.Batches)-1
		if len(unwritten) < blobRequests && !last {
			continue
		}
		if err := c.writeInputs(ctx, unwritten); err != nil {
			return err
		}
		if unwritten = unwritten[:0]; last || time.Since(told) > feedPeriod {
			if err := tell(ctx, r, b+1); err != nil {
				return err
			}
			tell, told = c.signal, time.Now()
		}
	}
	return nil
}

func (c *call) start(ctx context.Context, r *round, ready int) error {
	options := client.StartWorkflowOptions{ID: c.workflow, TaskQueue: c.session.Queue, WorkflowExecutionErrorWhenAlreadyStarted: true}
	first := progress{Next: task{Session: c.session, Plan: r.key, Nested: c.parent != ""}, Batches: len(r.plan.Batches), Ready: ready}
	return persist(ctx, func() error {
		_, err := c.server.client.ExecuteWorkflow(ctx, options, workflowName, first)
		return err
	})
}

func (c *call) signal(ctx context.Context, r *round, ready int) error {
	news := readiness{Plan: r.key, Ready: ready}
	if ready == len(r.plan.Batches) {
		news = readiness{Ready: math.MaxInt32}
	}
	err := persist(ctx, func() error { return c.server.client.SignalWorkflow(ctx, c.workflow, "", readySignal, news) })
	if is[*serviceerror.NotFound](err) {
		return nil // it has ended, and awaiting it tells how
	}
	return err
}

// join waits for the workflow of an earlier attempt, which may have died before
// it had written all inputs.
func (c *call) join(ctx context.Context, r *round) error {
	err := c.writeInputs(ctx, r.todo)
	if err == nil {
		err = c.signal(ctx, r, len(r.plan.Batches))
	}
	if err == nil {
		_, err = c.await(ctx)
	}
	return err
}
