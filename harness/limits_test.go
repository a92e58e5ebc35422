package harness_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/harness"
)

func TestTooManyLinksAreRefusedAtOnceAndTheLimitItselfPasses(t *testing.T) {
	f, text := newFolder(t), personStudy+"threshold: 0.3\nalgorithm: links\n"
	study, err := harness.Parse(f.path("s.yaml"), []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	preview, err := study.DryRun(t.Context(), f.options)
	if err != nil {
		t.Fatal(err)
	}
	// So few candidates are sampled whole.
	compare := preview.Stages[1]
	if compare.Links == 0 || compare.Seconds <= 0 || compare.Bytes == 0 {
		t.Fatalf("estimate %+v", compare)
	}
	_, err = f.try(text, fmt.Sprint("max_links=", compare.Links-1))
	for _, part := range []string{fmt.Sprint(compare.Links, " links at threshold 0.3"), "the largest blocks are", "--max-links"} {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want %q in it", err, part)
		}
	}
	wantCells(t, f.run(text, fmt.Sprint("max_links=", compare.Links)).Results, "links", fmt.Sprint(compare.Links))
}

func TestCandidatesTooManyToCountAreRefusedByALowerBound(t *testing.T) {
	f := newFolder(t)
	var rows strings.Builder
	for i := range 60_000 {
		fmt.Fprintf(&rows, "%d,one two\n", i)
	}
	f.write("same.csv", "id,name\n"+rows.String())
	_, err := f.try(`dataset: {files: [same.csv]}
blocking: [{method: token, columns: [name]}]
compare: [{measure: exact, columns: [name]}]
threshold: 1
algorithm: links
max_comparisons: 1000000
`)
	if err == nil || !strings.Contains(err.Error(), `at least 1799970000 candidates, above the limit of 1000000; the largest blocks are "one"`) {
		t.Errorf("got %v", err)
	}
}
