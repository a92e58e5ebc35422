package temporal

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"time"

	"go.temporal.io/api/serviceerror"

	"github.com/erlab-go/erlab/runners"
	"github.com/erlab-go/erlab/runners/internal/execute"
)

// A dispatcher hands shards to the fleet, for the driver or for a shard on a
// worker.
type dispatcher struct {
	server  *Server
	store   *runners.Store
	session session
	// The shard that the dispatcher serves, and how it waits; none in the driver.
	parent runners.Key
	wait   execute.Wait
	// listeners maps a plan's key to a channel of endings; nil on a worker.
	listeners *sync.Map
}

// A call is one Run.
type call struct {
	*dispatcher
	shards   []runners.Shard
	done     func(int, runners.Outcome)
	workflow string
	written  []bool // whose Input has been written
}

// Run implements [runners.Runner].
func (d *dispatcher) Run(ctx context.Context, shards []runners.Shard, done func(int, runners.Outcome)) error {
	c := &call{d, shards, done, d.workflowID(shards), make([]bool, len(shards))}
	todo := make([]int, len(shards))
	for i := range todo {
		todo[i] = i
	}
	suspects, err := c.run(ctx, todo, false)
	if err == nil && len(suspects) > 0 {
		_, err = c.run(ctx, suspects, true)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// workflowID is the same for each attempt of a parent, so that a retry finds
// the workflow of the attempt before, which went on without it.
func (d *dispatcher) workflowID(shards []runners.Shard) string {
	if d.parent == "" {
		return d.session.Queue + "-" + rand.Text()
	}
	parts := []string{string(d.parent)}
	for _, shard := range shards {
		parts = append(parts, string(shard.Key))
	}
	return fmt.Sprintf("%s-%.32s", d.session.Queue, runners.NewKey(parts...))
}

// run ends the shards in todo, except for the suspects: those of a batch that
// lost its worker time and again. Run alone, only the culprit will fail.
func (c *call) run(ctx context.Context, todo []int, alone bool) (suspects []int, err error) {
	for {
		if todo, err = c.skipStored(ctx, todo); err != nil || len(todo) == 0 {
			return nil, err
		}
		r := c.newRound(todo, alone)
		if err = c.execute(ctx, r); err == nil {
			return r.suspects, nil
		}
		if c.abandon(ctx, r, err); !is[*serviceerror.WorkflowExecutionAlreadyStarted](err) {
			return nil, err
		}
		if err := c.join(ctx, r); err != nil {
			return nil, err
		}
	}
}

func (c *call) finish(ctx context.Context, i int, outcome runners.Outcome) {
	if c.written[i] && outcome.Err == nil {
		_ = c.store.Delete(ctx, c.shards[i].InputKey()) // at worst it waits to be pruned
	}
	if c.done != nil {
		c.done(i, outcome)
	}
}

// execute runs one workflow.
func (c *call) execute(ctx context.Context, r *round) error {
	if err := c.store.Put(ctx, r.key, r.plan); err != nil {
		return err
	}
	endings := make(chan ending, len(r.plan.Batches))
	if c.listeners != nil {
		c.listeners.Store(r.key, endings)
		defer c.listeners.Delete(r.key)
	}
	if err := c.feed(ctx, r); err != nil {
		return err
	}
	ended := make(chan error, 1)
	var last failure
	go func() {
		var err error
		last, err = c.await(ctx)
		ended <- err
	}()
	for {
		select {
		case e := <-endings:
			r.collect(ctx, e)
		case err := <-ended:
			if err != nil {
				return err
			}
			for len(endings) > 0 {
				r.collect(ctx, <-endings)
			}
			for batch := range r.plan.Batches {
				r.collect(ctx, ending{batch, last})
			}
			_ = c.store.Delete(ctx, r.key)
			return nil
		}
	}
}

func (c *call) await(ctx context.Context) (last failure, err error) {
	if c.wait != nil {
		defer c.wait()()
	}
	err = persist(ctx, func() error { return c.server.client.GetWorkflow(ctx, c.workflow, "").Get(ctx, &last) })
	if err != nil {
		return last, fmt.Errorf("%w: %w", errWorkflow, err)
	}
	return last, nil
}

var errWorkflow = errors.New("the shards' workflow did not finish")

// abandon stops the driver's workflow. That of a parent is left to go on,
// for the parent's next attempt.
func (c *call) abandon(ctx context.Context, r *round, cause error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if !is[*serviceerror.WorkflowExecutionAlreadyStarted](cause) {
		if c.parent != "" {
			return
		}
		_ = c.server.client.TerminateWorkflow(ctx, c.workflow, "", "the run stopped")
	}
	_ = c.store.Delete(ctx, r.key)
}
