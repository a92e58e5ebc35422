package temporal

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"testing"
	"time"

	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/converter"
	"go.temporal.io/sdk/log"
	"go.temporal.io/sdk/testsuite"
	"go.temporal.io/sdk/workflow"

	"github.com/erlab-go/erlab/runners"
)

func TestBatchesHoldEachShardOnce(t *testing.T) {
	for _, n := range []int{0, 1, 5, 33, 10_000} {
		for _, slots := range []int{1, 3, 16} {
			for _, nested := range []bool{false, true} {
				shards := make([]runners.Shard, n)
				for i := range shards {
					shards[i].Small = i > 0
				}
				all := batches(shards, slots, nested)
				flat := slices.Sorted(slices.Values(slices.Concat(all...)))
				if len(flat) != n || len(slices.Compact(flat)) != n || slices.ContainsFunc(all, func(b []int) bool { return len(b) == 0 }) {
					t.Fatalf("%d shards, %d slots: %v", n, slots, all)
				}
				if n > 0 && (len(all[len(all)-1]) != 1 || !nested && len(all[0]) != 1) {
					t.Errorf("%d shards, %d slots: a large shard, or the last, is not alone", n, slots)
				}
				if n == 10_000 && len(all) > 500 {
					t.Errorf("%d slots: %d activities", slots, len(all))
				}
			}
		}
	}
}

func TestALongPlanContinuesAsNew(t *testing.T) {
	var suite testsuite.WorkflowTestSuite
	suite.SetLogger(log.NewStructuredLogger(slog.New(slog.DiscardHandler)))
	p := progress{Next: task{Session: session{Slots: 2}}, Batches: batchesPerRun + 7, Ready: 5}
	var ended []int
	runs := 1
	for ; ; runs++ {
		env := suite.NewTestWorkflowEnvironment()
		env.RegisterActivityWithOptions(func(context.Context, task) error { return nil }, activity.RegisterOptions{Name: activityName})
		env.RegisterWorkflowWithOptions(func(ctx workflow.Context, p progress) (failure, error) {
			return runBatches(ctx, p, func(_ runners.Key, e ending) {
				if ended = append(ended, e.batch); e.batch >= len(ended)+p.Next.window() {
					t.Errorf("batch %d ran outside the window", e.batch)
				}
			})
		}, workflow.RegisterOptions{Name: workflowName})
		if runs == 1 {
			env.RegisterDelayedCallback(func() { env.SignalWorkflow(readySignal, readiness{Plan: "another", Ready: 9}) }, time.Minute)
			env.RegisterDelayedCallback(func() {
				if len(ended) != 5 {
					t.Errorf("%d batches ran when 5 were ready", len(ended))
				}
				env.SignalWorkflow(readySignal, readiness{Ready: p.Batches})
			}, time.Hour)
		}
		env.ExecuteWorkflow(workflowName, p)
		next, ok := errors.AsType[*workflow.ContinueAsNewError](env.GetWorkflowError())
		if !ok {
			must(0, env.GetWorkflowError())(t)
			break
		}
		must(0, converter.GetDefaultDataConverter().FromPayloads(next.Input, &p))(t)
	}
	if slices.Sort(ended); runs != 2 || len(ended) != p.Batches || len(slices.Compact(ended)) != p.Batches {
		t.Errorf("%d runs ended %d of %d batches", runs, len(ended), p.Batches)
	}
}
