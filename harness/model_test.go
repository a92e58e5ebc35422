package harness_test

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/erlab-go/erlab/algorithms/scoring"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/harness"
)

const modelStudy = `dataset: {generate: {domain: persons, records: 1500, sources: 3}}
blocking: [{method: prefix, columns: [surname], length: 1}, {method: exact, columns: [postcode]}]
compare:
  - {measure: jaro-winkler, columns: [name]}
  - {measure: jaro-winkler, columns: [surname]}
  - {measure: trigram, columns: [suburb]}
  - {measure: damerau, columns: [postcode]}
model: fellegi-sunter
threshold: 0.5
`

func TestAModelServesEveryKindOfAlgorithm(t *testing.T) {
	const study = modelStudy + "algorithm: [clip, hierarchical, split-merge, holistic, max-both]"
	run, mean := newFolder(t).run(study), newFolder(t).run(study, "model=mean")
	for row := range run.Results.Rows {
		untuned, _ := mean.Results.Float(row, "f1")
		if f1, _ := run.Results.Float(row, "f1"); f1 <= untuned {
			t.Errorf("%s has an F1 of %v, and with the mean %v", run.Results.Cell(row, "algorithm"), f1, untuned)
		}
	}
	wantMessage(t, run.Manifest.Notes, "jaro-winkler of surname: from ")
}

func TestAModelWeighsGivenLinksAndCanBeSwept(t *testing.T) {
	study := strings.Replace(modelStudy, "fellegi-sunter", "$model", 1)
	run := newFolder(t).run(study + "links: {from_truth: star, wrong: 0.2}\nalgorithm: links\nsweep: {model: [mean, fellegi-sunter]}")
	wantCells(t, run.Results, "model status", "mean ok, fellegi-sunter ok")
	if precision, _ := run.Results.Float(1, "precision"); precision < 0.99 || len(run.Manifest.Links) != 2 {
		t.Errorf("a precision of %v, from %d lists of links", precision, len(run.Manifest.Links))
	}
}

func TestAModelWithOneTermIsRefusedAtItsLine(t *testing.T) {
	_, err := newFolder(t).try(personStudy + "model: fellegi-sunter\nthreshold: 0.5")
	if err == nil || !strings.Contains(err.Error(), "study.yaml:4: model: ") || !strings.Contains(err.Error(), "at least two") {
		t.Errorf("got %v", err)
	}
}

var neighboursFitted atomic.Int32

func init() {
	_ = scoring.Register(scoring.Model{Name: "neighbours", FindsCandidates: true, Fit: func(_ context.Context, t *scoring.Training) (*scoring.Fitted, error) {
		if neighboursFitted.Add(1); t.Table.Len()%2 == 1 {
			return nil, errors.New("one is left over")
		}
		fitted := &scoring.Fitted{Notes: []string{"paired them off"}}
		for r := range int32(t.Table.Len() / 2) {
			fitted.Pairs = append(fitted.Pairs, records.NewLink(r, r+int32(t.Table.Len()/2), records.One))
		}
		return fitted, nil
	}})
}

func TestAModelMayNeedNeitherBlockingNorCompare(t *testing.T) {
	const study = "dataset: {generate: {domain: persons, records: 200, sources: 2}}\nthreshold: 0.5\nmodel: $model\n"
	neighboursFitted.Store(0)
	run := newFolder(t).run(study+"algorithm: [components, hierarchical, max-both]\nsweep: {model: [neighbours]}", "threshold=[0.4,0.5]")
	wantMessage(t, run.Manifest.Notes, "paired them off")
	for row := range run.Results.Rows {
		c, err := harness.Rebuild(t.Context(), run, row)
		if err != nil || c.Len() > 150 || c.Len() < 100 {
			t.Errorf("row %d has %d clusters; %v", row, c.Len(), err)
		}
	}
	if len(run.Results.Rows) != 6 || neighboursFitted.Load() != 1 {
		t.Errorf("%d trials, for which the model was fitted %d times", len(run.Results.Rows), neighboursFitted.Load())
	}
	// Models that have no terms to read do not multiply the trials.
	run = newFolder(t).run(study + "algorithm: components\nlinks: {from_truth: star}\nsweep: {model: [mean, fellegi-sunter]}")
	wantCells(t, run.Results, "status", "ok")
}

func TestAModelThatFailsOnOneDatasetLeavesTheOthers(t *testing.T) {
	const study = "dataset: {generate: {domain: persons, records: $size, sources: 2}}\nthreshold: 0.5\nmodel: neighbours\n" +
		"algorithm: [components, max-both]\nsweep: {size: [201, 200]}"
	run := newFolder(t).run(study)
	wantCells(t, run.Results, "size status", "201 failed, 200 ok, 201 failed, 200 ok")
	if cause := run.Manifest.Trials[0].Error; !strings.Contains(cause, "one is left over") {
		t.Errorf("the error is %q", cause)
	}
	if _, err := newFolder(t).try(study, "size=201"); err == nil || !strings.Contains(err.Error(), "one is left over") {
		t.Errorf("alone, it gave %v", err)
	}
}
