package linking

import (
	"cmp"
	"context"
	"fmt"

	"github.com/erlab-go/erlab/algorithms/internal/parallel"
)

// An Executor runs jobs, in any order and anywhere, and returns their outputs in
// the order of the jobs. The nil Executor runs them on all of this machine's cores.
type Executor func(ctx context.Context, jobs []*Job) ([]*Output, error)

func onAllCores(ctx context.Context, jobs []*Job) ([]*Output, error) {
	outputs, errs := make([]*Output, len(jobs)), make([]error, len(jobs))
	parallel.Each(len(jobs), func(i int) { outputs[i], errs[i] = jobs[i].Run(ctx) })
	return outputs, cmp.Or(errs...)
}

// wave is the most jobs that an executor is given at once.
const wave = 1024

// execute runs the tasks and hands take their outputs, in order.
func (m *Matcher) execute(ctx context.Context, tasks []*task, take func(*Output) error) error {
	if len(m.rule.terms) == 0 {
		return errNoCompare
	}
	jobs, cost := plan(tasks)
	executor := m.executor
	// A small batch is not worth an executor's overhead.
	if executor == nil || cost < leastCost/10 {
		executor = onAllCores
	}
	for len(jobs) > 0 {
		n := min(len(jobs), wave)
		outputs, err := executor(ctx, jobs[:n])
		if err != nil {
			return err
		}
		if len(outputs) != n {
			return fmt.Errorf("the executor returned %d outputs for %d jobs", len(outputs), n)
		}
		for _, out := range outputs {
			if err := take(out); err != nil {
				return err
			}
		}
		jobs = jobs[n:]
	}
	return ctx.Err()
}
