// Package parallel spreads a report's work over the cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"golang.org/x/sync/errgroup"
)

// Each does work for 0 to n-1, and stops at the first error or panic.
func Each(ctx context.Context, n int, work func(i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() (err error) {
			defer Survive(&err)
			if err := ctx.Err(); err != nil {
				return err
			}
			return work(i)
		})
	}
	return group.Wait()
}

// Survive, when deferred, turns a panic into an error. A run is drawn before
// it is committed, and hours of results must not be lost to a figure.
func Survive(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("a fault in erlab's drawing: %v\n%s", fault, debug.Stack())
	}
}
