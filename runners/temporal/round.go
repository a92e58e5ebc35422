package temporal

import (
	"context"
	"crypto/rand"
	"errors"

	"github.com/erlab-go/erlab/runners"
)

// A round is the part of a call that one workflow runs.
type round struct {
	call      *call
	key       runners.Key
	plan      *plan
	todo      []int // where the plan's shards are in the call
	collected []bool
	suspects  []int
}

func (c *call) newRound(todo []int, alone bool) *round {
	p := new(plan)
	for _, i := range todo {
		p.Shards = append(p.Shards, c.shards[i])
		// A worker may find the plan in its own memory, and must still read
		// inputs as any other does, or it would be timed for less work.
		p.Shards[len(p.Shards)-1].Input = nil
	}
	slots := c.session.Slots
	if alone {
		slots = len(todo)
	}
	p.Batches = batches(p.Shards, slots, c.parent != "")
	return &round{call: c, key: runners.NewKey("plan", rand.Text()), plan: p, todo: todo, collected: make([]bool, len(p.Batches))}
}

// collect ends the shards of a batch, once.
func (r *round) collect(ctx context.Context, e ending) {
	if r.collected[e.batch] {
		return
	}
	r.collected[e.batch] = true
	store, batch, key := r.call.store, r.plan.Batches[e.batch], reportKey(r.key, e.batch)
	report, err := runners.Get(ctx, store, key, decodeJSON[report])
	if ctx.Err() != nil {
		return
	}
	_ = store.Delete(ctx, key)
	if err != nil && e.failure.Message != "" {
		err = errors.New(e.failure.Message)
	}
	for at, shard := range batch {
		switch i := r.todo[shard]; {
		case err == nil:
			r.call.finish(ctx, i, report.Results[at].outcome())
		case store.Has(ctx, r.plan.Shards[shard].Key):
			r.call.finish(ctx, i, runners.Outcome{Cached: true, Retried: true})
		case e.failure.Lost && len(batch) > 1:
			r.suspects = append(r.suspects, i)
		default:
			r.call.finish(ctx, i, runners.Outcome{Err: err})
		}
	}
}
