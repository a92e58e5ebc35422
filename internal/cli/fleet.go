package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/erlab-go/erlab/harness"
)

func addFleetFlags(*cobra.Command) {}

func launcher(*cobra.Command) (func(context.Context, harness.Fleet) (harness.Session, error), func()) {
	return nil, func() {}
}
