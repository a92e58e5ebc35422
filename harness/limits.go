package harness

import (
	"context"
	"fmt"
	"strings"

	"github.com/erlab-go/erlab/algorithms/linking"
	"github.com/erlab-go/erlab/harness/internal/stage"
)

// checkLimits refuses a study that would not finish, before any long work.
func (d *driver) checkLimits(ctx context.Context) error {
	for _, l := range d.links {
		if l.given == nil && l.survey.Candidates > d.study.MaxComparisons {
			return d.tooManyCandidates(l, "")
		}
	}
	for _, l := range d.links {
		if err := d.checkLinks(ctx, l); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (d *driver) tooManyCandidates(l *linkStage, atLeast string) error {
	return fmt.Errorf("%s: %s has %s%d candidates, above the limit of %d%s. Use longer blocking keys, or raise --max-comparisons",
		d.study.File, d.describe(l), atLeast, l.survey.Candidates, d.study.MaxComparisons, d.largestBlocks(l))
}

// checkCountable refuses a blocking that has too many candidates even to count.
func (d *driver) checkCountable(l *linkStage, matcher *linking.Matcher) error {
	const countedInSeconds = 1e9
	if !matcher.CountIsSlow() {
		return nil
	}
	if l.survey.BlockStats = matcher.CountAtLeast(); l.survey.Candidates > max(countedInSeconds, d.study.MaxComparisons) {
		return d.tooManyCandidates(l, "at least ")
	}
	return nil
}

// checkLinks refuses a stage whose sample promises clearly too many links. One
// near the limit runs, and is stopped if it does pass it.
func (d *driver) checkLinks(ctx context.Context, l *linkStage) error {
	if l.given != nil || l.survey.Candidates <= d.study.MaxLinks || d.store.Has(ctx, l.key) {
		return nil
	}
	_, matcher, err := l.recipe.Open(ctx, d.store)
	if err != nil {
		return err
	}
	links, surely, err := matcher.EstimateLinks(ctx, l.recipe.Least)
	if err != nil || surely <= d.study.MaxLinks {
		return err
	}
	return fmt.Errorf("%s: %s has about %d links at threshold %v, above the limit of %d%s. %s",
		d.study.File, d.describe(l), links, l.recipe.Least, d.study.MaxLinks, d.largestBlocks(l), stage.FewerLinks)
}

func (d *driver) largestBlocks(l *linkStage) string {
	var blocks []string
	for _, b := range l.survey.Largest {
		key := fmt.Sprintf("%q", b.Key)
		if !d.log.keepsRecords {
			key = "one"
		}
		blocks = append(blocks, fmt.Sprintf("%s with %d records and %d pairs", key, b.Records, b.Pairs))
	}
	if blocks == nil {
		return ""
	}
	return "; the largest blocks are " + strings.Join(blocks, ", ")
}

// describe names a link stage by its dataset and the cells that its trials share.
func (d *driver) describe(l *linkStage) string {
	text := l.table.Name
	for _, axis := range d.axes[2:] {
		cell, same := l.trials[0].Cells[axis.Name], true
		for _, t := range l.trials {
			same = same && t.Cells[axis.Name] == cell
		}
		if same && cell != "" && cell != l.table.Name {
			text += ", " + axis.Name + " " + cell
		}
	}
	return text
}
