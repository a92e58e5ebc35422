package harness

import (
	"context"
	"fmt"
	"strings"
)

// checkLimits refuses a study that would not finish, before it compares a pair.
func (d *driver) checkLimits(ctx context.Context) error {
	for _, l := range d.links {
		if l.given == nil && l.survey.Candidates > d.study.MaxComparisons {
			return fmt.Errorf("%s: %s has %d candidates, above the limit of %d%s. Use longer blocking keys, or raise --max-comparisons",
				d.study.File, d.describe(l), l.survey.Candidates, d.study.MaxComparisons, d.largestBlocks(l))
		}
	}
	return ctx.Err()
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
