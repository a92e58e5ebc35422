package linking

import (
	"fmt"
	"strings"
)

// Learned describes the trained model, in a line for the whole and one for each
// term, and quotes no record. It is empty for the weighted mean.
func (m *Matcher) Learned() []string {
	if m.rule.model == nil {
		return nil
	}
	model := m.rule.model()
	lines := []string{fmt.Sprintf("fellegi-sunter expects %.0f matches after %d rounds of EM; a pair starts at %+.1f bits",
		model.Matches, model.Rounds, bitsOf(model.Prior))}
	for _, pair := range model.twins {
		lines = append(lines, fmt.Sprintf("compare[%d] and compare[%d] agree together on many pairs that are otherwise unlike, so they share one weight", pair[0], pair[1]))
	}
	for i, t := range m.rule.terms {
		var levels []string
		for _, l := range model.Terms[i] {
			levels = append(levels, fmt.Sprintf("from %v m=%.3g u=%.3g (%+.1f)", l.From, l.M, l.U, bitsOf(l.Factor)))
		}
		if len(levels) > 0 {
			lines = append(lines, fmt.Sprintf("%s of %s: %s", t.Measure, strings.Join(t.Columns, ", "), strings.Join(levels, "; ")))
		}
	}
	return lines
}

const (
	// fewMatches is the number below which m is mostly noise.
	fewMatches = 30
	// manyMatches for each record would take entities of a hundred records.
	manyMatches = 50
)

func (m *Matcher) modelWarnings() (warnings []string) {
	if m.rule.model == nil {
		return nil
	}
	model := m.rule.model()
	if !model.Converged {
		warnings = append(warnings, fmt.Sprintf("model: EM has not settled after %d rounds; add terms on other columns", model.Rounds))
	}
	if model.Matches < fewMatches {
		warnings = append(warnings, fmt.Sprintf("model: EM finds about %.0f matches, too few to learn from; the weighted mean needs none", model.Matches))
	}
	if n := float64(m.table.Len()); model.Matches > manyMatches*n || m.sources != nil && model.Matches > n*float64(len(m.sources)-1)*0.6 {
		warnings = append(warnings, fmt.Sprintf("model: EM finds about %.0f matches among %.0f records, and has likely learned a wider class than entities; "+
			"join terms that agree together by chance, or lower their weights", model.Matches, n))
	}
	for i, t := range m.rule.terms {
		if t.weight > 0 && len(model.Terms[i]) < 2 {
			warnings = append(warnings, fmt.Sprintf("compare[%d]: matches agree on it no more than other pairs do, so the model learns nothing from it", i))
		}
	}
	return warnings
}
