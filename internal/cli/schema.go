package cli

import (
	"github.com/spf13/cobra"

	"github.com/erlab-go/erlab/harness"
)

func init() { register(newSchema) }

func newSchema() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of the study file, for editors",
		Long: "Print the JSON Schema of the study file. An editor with a YAML language server\n" +
			"completes and checks a study that begins with this line:\n\n  # yaml-language-server: $schema=erlab.schema.json",
		Example: "  erlab schema > erlab.schema.json",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return harness.WriteSchema(cmd.OutOrStdout()) },
	}
}
