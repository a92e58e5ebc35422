package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/erlab-go/erlab/internal/app/bundle"
	"github.com/erlab-go/erlab/internal/format/bytesize"
	"github.com/erlab-go/erlab/internal/sys/atomicfile"
)

func init() { register(newBundle) }

func newBundle() *cobra.Command {
	var out string
	var options bundle.Options
	cmd := &cobra.Command{
		Use:   "bundle DIR --out FILE.zip",
		Short: "Pack a run into one archive that erlab check can verify anywhere",
		Long: "Pack a run into one archive: its study, your programs and what they depend on, the hashes\n" +
			"of all inputs, the build and the results. Your records go in only with --data.\n" +
			"\"erlab check FILE.zip\" runs it again, and says whether each number comes out the same.",
		Example: "  erlab bundle runs/paper --out paper.zip\n  erlab bundle runs/paper --out paper.zip --data\n  erlab check paper.zip",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !strings.EqualFold(filepath.Ext(out), ".zip") {
				return fmt.Errorf("--out %s: the name of a bundle ends in .zip", out)
			}
			draft, err := bundle.Plan(args[0], options)
			if err != nil {
				return err
			}
			if draft.Holds(out) {
				return fmt.Errorf("--out %s is a file of the study; choose another name", out)
			}
			if err := atomicfile.Write(out, draft.Write); err != nil {
				return err
			}
			warn(cmd, draft.Warnings...)
			if bundle.IsWithin(args[0], out) {
				warn(cmd, out+" lies in the run folder, so the next run will refuse that folder until it is moved")
			}
			return printBundle(cmd.OutOrStdout(), out, &draft.Index)
		},
	}
	f := cmd.Flags()
	f.StringVar(&out, "out", "", "the `FILE.zip` to write")
	f.BoolVar(&options.Data, "data", false, "put in your records, and the files that tell of them")
	f.StringVar(&options.From, "from", "", "the study's `folder`, if it or the run folder has moved since the run")
	_ = cmd.MarkFlagRequired("out")
	return cmd
}

func printBundle(w io.Writer, path string, index *bundle.Index) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return err
	}
	size, sum, err := bundle.Hash(path)
	if err != nil {
		return err
	}
	results := 0
	for _, f := range index.Files {
		if strings.HasPrefix(f.Path, "results/") {
			results++
		} else if f.Name() != f.Path {
			fmt.Fprintf(w, "holds     %s\n", f.Name())
		}
	}
	fmt.Fprintf(w, "holds     %d files of results\n", results)
	for _, f := range index.LeftOut {
		fmt.Fprintf(w, "left out  %s\n", f.Name())
	}
	for _, command := range index.Programs {
		fmt.Fprintf(w, "runs      %s\n", bundle.CommandLine(command))
	}
	fmt.Fprintf(w, "\nBundle: %s, %s, SHA-256 %s\n", path, bytesize.Format(size), sum)
	if len(index.LeftOut) > 0 {
		fmt.Fprintln(w, "A check needs the files that were left out. To put them in, add --data.")
	}
	fmt.Fprintln(w, "Before you send it, try: erlab check", path)
	return nil
}
