package harness_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestAComponentWithMostRecordsIsNamed(t *testing.T) {
	f := newFolder(t)
	var ids, chain strings.Builder
	for i := range 600 {
		fmt.Fprintf(&ids, "r%03d,x\n", i)
		if i > 10 {
			fmt.Fprintf(&chain, "r%03d,r%03d,%v\n", i-1, i, map[bool]float64{true: 0.5, false: 0.9}[i == 300])
		}
	}
	f.write("r.csv", "id,name\n"+ids.String())
	f.write("links.csv", "id1,id2,similarity\n"+chain.String())
	const study = "dataset: {files: [r.csv]}\nlinks: links.csv\nalgorithm: center\nthreshold: [0.9, 0.5]"
	wantMessage(t, f.run(study).Manifest.Warnings, `at threshold 0.5, the component of "r:r010" holds 590 of the 600 records`)
	wantMessage(t, f.run(study, "report.records=false").Manifest.Warnings, "one component holds 590")
	if warnings := f.run(study, "threshold=0.9").Manifest.Warnings; len(warnings) > 0 {
		t.Errorf("two halves get %q", warnings)
	}
}
