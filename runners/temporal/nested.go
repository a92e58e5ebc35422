package temporal

import (
	"context"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/erlab-go/erlab/runners"
	"github.com/erlab-go/erlab/runners/internal/execute"
)

// A slot is a parent's right to compute, which it lends while it waits for the
// fleet. So a fleet of one slot runs the nested shards too.
type slot struct {
	computing *semaphore.Weighted

	mu    sync.Mutex
	loans int // an op may wait for several calls at once
}

// lend frees the slot until the parent takes it back.
func (s *slot) lend() (takeBack func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.loans++; s.loans == 1 {
		s.computing.Release(1)
	}
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.loans--; s.loans == 0 {
			// Even a parent that was stopped must hold the slot that it will release.
			_ = s.computing.Acquire(context.Background(), 1)
		}
	}
}

// onFleet runs the shards that a parent asks for on all workers.
func onFleet(d dispatcher, own *slot) execute.Nested {
	return func(ctx context.Context, shards []runners.Shard, done func(int, runners.Outcome), wait execute.Wait) error {
		d := d
		d.wait = func() func() {
			resume, takeBack := wait(), own.lend()
			return func() {
				takeBack()
				resume()
			}
		}
		return d.Run(ctx, shards, done)
	}
}

// inPlace runs the shards that a nested shard asks for, one by one in its own
// slot. They have no queue: in either one they could wait behind their parents.
func inPlace(worker execute.Worker) execute.Nested {
	return func(ctx context.Context, shards []runners.Shard, done func(int, runners.Outcome), wait execute.Wait) error {
		defer wait()()
		deeper := worker
		deeper.Nested = inPlace(worker)
		for i, shard := range shards {
			outcome := deeper.Run(ctx, shard)
			if ctx.Err() != nil {
				break
			}
			done(i, outcome)
		}
		return ctx.Err()
	}
}
