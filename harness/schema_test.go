package harness_test

import (
	"strings"
	"testing"

	"github.com/xeipuuv/gojsonschema"
	"go.yaml.in/yaml/v3"

	"github.com/erlab-go/erlab/experiments"
	"github.com/erlab-go/erlab/harness"
)

func TestTheSchemaTakesShippedStudiesAndRefusesMistakes(t *testing.T) {
	var text strings.Builder
	if err := harness.WriteSchema(&text); err != nil {
		t.Fatal(err)
	}
	schema, err := gojsonschema.NewSchema(gojsonschema.NewStringLoader(text.String()))
	if err != nil {
		t.Fatal(err)
	}
	faults := func(study string) []gojsonschema.ResultError {
		var document any
		if err := yaml.Unmarshal([]byte(study), &document); err != nil {
			t.Fatal(err)
		}
		result, err := schema.Validate(gojsonschema.NewGoLoader(document))
		if err != nil {
			t.Fatal(err)
		}
		return result.Errors()
	}
	for _, shipped := range experiments.All() {
		if found := faults(string(shipped.YAML)); len(found) > 0 {
			t.Errorf("%s: %v", shipped.Name, found)
		}
	}
	for _, study := range []string{
		"treshold: 0.5", "threshold: 2", "sweep: {threshold: [x]}", "options: {splt: 1}", "runner: cloud", "cases: [{threshold: 1}]",
		"compare: [{measure: trigram, columns: [a], km: 5}]", "compare: [{measure: trigam, columns: [a]}]", "dataset: {generate: {records: 0}}",
	} {
		if len(faults(study)) == 0 {
			t.Errorf("the schema takes %s", study)
		}
	}
}
