package cli

import (
	"os"
	"strings"
	"testing"
)

func TestReportDrawsAgainAndCombines(t *testing.T) {
	inFreshFolder(t)
	for name, text := range map[string]string{
		"study.yaml": "dataset: {generate: {domain: persons, records: 200, sources: 2}}\nlinks: {from_truth: chain, drop: 0.2}\n" +
			"algorithm: components\nthreshold: 0.5\nreport: {figures: [best], dpi: 50}\n",
		"paper.yaml": "dpi: 50\nfigures: [{figure: sizes, width: 120, height: 60}, speedup]\n",
		"wrong.yaml": "dpi: 50\nfigures: [{figure: size}]\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, step := range []struct {
		command, says, writes string
		code                  int
	}{
		{"run study.yaml --out a --no-report", "", "a/results.csv", 0},
		{"report a", "figures: 1", "a/plots/best.pdf", 0},
		{"report a --config paper.yaml --out paper", `nothing for the figure "speedup"`, "paper/plots/sizes.svg", 0},
		{"report a --config wrong.yaml", "wrong.yaml:2", "a/plots/best.pdf", 2},
		{"run study.yaml --out b --set seed=2", "", "b/report.html", 0},
		{"report a b", "report.html", "runs/combined/results.csv", 0},
		{"report a b --out a", "is a run folder", "a/results.csv", 2},
		{"report paper", "not a run folder", "paper/report.html", 2},
		{"run study.yaml --out a", "", "a/report.html", 0},
	} {
		stdout, stderr, code := erlab(strings.Fields(step.command)...)
		if _, err := os.Stat(step.writes); err != nil || code != step.code || !strings.Contains(stdout+stderr, step.says) {
			t.Fatalf("erlab %s: exit %d, %v\n%s%s", step.command, code, err, stdout, stderr)
		}
	}
}
