package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/internal/app/bundle"
	"github.com/erlab-go/erlab/internal/app/gate"
	"github.com/erlab-go/erlab/internal/sys/atomicfile"
	"github.com/erlab-go/erlab/internal/sys/hugepages"
)

func init() { register(newCheck) }

type check struct {
	baseline, junit, summary string
	update, yes              bool
	data                     []string
}

func newCheck() *cobra.Command {
	var c check
	cmd := &cobra.Command{
		Use:   "check STUDY|FILE.zip",
		Short: "Run a study, and hold it against its expectations and a baseline; or verify a bundle",
		Long: "Run a study, and hold it against its expectations and a baseline. Exit 1 if an\n" +
			"expectation fails, a score falls, a trial slows down or is missing. Exit 2 if the\n" +
			"baseline is missing, its inputs differ, or there is nothing to check.\n\n" +
			"Given what erlab bundle wrote, check its hashes, name its programs, run it again with no\n" +
			"cache, and compare every number. Exit 1 if one differs. --dry-run stops before running.",
		Example: "  erlab check study.yaml --baseline baseline --update\n  erlab check study.yaml --baseline baseline --junit junit.xml --summary summary.md\n  erlab check paper.zip --dry-run\n  erlab check paper.zip --data ~/records",
		RunE:    c.run,
	}
	addRunFlags(cmd)
	f := cmd.Flags()
	f.StringVar(&c.baseline, "baseline", "", "the `folder` of the baseline")
	f.BoolVar(&c.update, "update", false, "write the baseline from this run")
	f.StringVar(&c.junit, "junit", "", "write JUnit XML to this `file`")
	f.StringVar(&c.summary, "summary", "", "write a Markdown summary to this `file`")
	f.StringArrayVar(&c.data, "data", nil, "a `folder` with the files that a bundle left out; repeat for several")
	f.BoolVar(&c.yes, "yes", false, "run a bundle's programs without asking at the terminal")
	return cmd
}

func (c *check) run(cmd *cobra.Command, args []string) error {
	hugepages.Request()
	if bundle.IsArchive(args[0]) {
		return c.runBundle(cmd, args[0])
	}
	if c.data != nil {
		return errors.New("--data is for a bundle; a study names its own files")
	}
	r, err := newStudyRun(cmd, args[0])
	if err != nil {
		return c.reportNotRun(args[0], err)
	}
	if c.baseline == "" && !c.update && !r.study.HasExpectations() {
		// A fault in the data is the more useful thing to hear.
		if _, err := r.study.DryRun(cmd.Context(), r.options); err != nil {
			return c.reportNotRun(r.study.Name(), err)
		}
	}
	base, err := c.prepare(r)
	if err != nil {
		return errors.Join(err, c.report(&gate.Verdict{Study: r.study.Name(), Refusal: err}))
	}
	r.options.RerunContenders = true
	c.removeReports(r)
	run, err := r.execute()
	if run == nil {
		return c.reportNotRun(r.study.Name(), err)
	}
	v := gate.Judge(run, base)
	warn(cmd, v.Warnings[:min(len(v.Warnings), 20)]...)
	failed := verdict(run)
	switch {
	case c.update && failed == nil:
		v.Refusal = c.writeBaseline(cmd, run)
	case c.update:
		warn(cmd, "the baseline is left as it was, since this run failed")
	case base != nil && v.Refusal == nil:
		if v.WriteText(cmd.OutOrStdout()); v.Faulty() > 0 {
			failed = errors.Join(failed, failure{fmt.Errorf("%d trials fail against the baseline", v.Faulty())})
		}
	}
	return cmp.Or(c.report(v), v.Refusal, failed, err)
}

// prepare finds what can be refused before the study runs, and returns the
// baseline to compare with, if any.
func (c *check) prepare(r *studyRun) (*gate.Baseline, error) {
	switch {
	case c.baseline == "" && c.update:
		return nil, errors.New("--update needs --baseline, the folder to write")
	case c.baseline == "" && !r.study.HasExpectations():
		return nil, fmt.Errorf("%s has nothing to check: give it an expect list, or --baseline", r.study.Name())
	case c.baseline == "":
		return nil, nil
	}
	if r.outHolds(c.baseline) {
		return nil, fmt.Errorf("the baseline %s lies in the run folder, which the run replaces; choose another --out", c.baseline)
	}
	if c.update {
		return nil, nil
	}
	return gate.Read(c.baseline)
}

// outHolds reports whether a path lies in the run folder.
func (r *studyRun) outHolds(path string) bool {
	return bundle.IsWithin(cmp.Or(r.options.Out, r.study.Out()), path)
}

// removeReports keeps those of an earlier check from making the run folder look like the user's.
func (c *check) removeReports(r *studyRun) {
	for _, file := range []string{c.junit, c.summary} {
		if info, err := os.Lstat(file); err == nil && info.Mode().IsRegular() && r.outHolds(file) && !r.settings.GetBool("dry-run") {
			_ = os.Remove(file)
		}
	}
}

func (c *check) writeBaseline(cmd *cobra.Command, run *runfolder.Run) error {
	b := gate.Of(run)
	if b.Empty() && len(run.Manifest.Expectations) == 0 {
		return gate.ErrNothingToCheck
	}
	if err := b.Write(c.baseline); err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Baseline: %s, %d trials\n", c.baseline, len(b.Trials))
	return nil
}

// reportNotRun keeps the reports of an earlier check from standing for this one.
// The cause may quote a record, so they do not repeat it.
func (c *check) reportNotRun(study string, cause error) error {
	if cause == nil {
		return nil
	}
	return errors.Join(cause, c.report(&gate.Verdict{Study: study, Refusal: errors.New("the study could not be run; the log says why")}))
}

func (c *check) report(v *gate.Verdict) (err error) {
	if c.junit != "" {
		err = atomicfile.Write(c.junit, v.WriteJUnit)
	}
	if c.summary != "" && err == nil {
		err = atomicfile.Write(c.summary, v.WriteMarkdown)
	}
	return err
}
