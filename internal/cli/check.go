package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
)

func init() { register(newCheck) }

func newCheck() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check STUDY",
		Short:   "Run a study, and fail unless its expectations hold",
		Example: "  erlab check study.yaml",
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := newStudyRun(cmd, args[0])
			if err != nil {
				return err
			}
			if !r.study.HasExpectations() {
				// A fault in the data is the more useful thing to hear.
				if _, err := r.study.DryRun(cmd.Context(), r.options); err != nil {
					return err
				}
				return fmt.Errorf("%s has nothing to check: give it an expect list", args[0])
			}
			r.options.RerunContenders = true
			run, err := r.execute()
			if run == nil {
				return err
			}
			return errors.Join(err, verdict(run))
		},
	}
	addRunFlags(cmd)
	return cmd
}
