package tables

import (
	"strings"
	"testing"
)

func TestBestValuesAreMarkedAsPrinted(t *testing.T) {
	table := Table{Name: "t", Caption: "95 % of a|b"}
	table.addColumns(false, "name")
	table.addColumns(true, "F1")
	for _, row := range [][]string{{"[a]", "0.9900"}, {"*b*", ""}, {"c--d", "0.9900"}, {"東", "0.1000"}} {
		table.addRow(row)
	}
	markBest(table.column(1), 1)
	want := `| name | F1 |
| :-- | --: |
| \[a\] | **0.9900** |
| \*b\* |  |
| c--d | **0.9900** |
| 東 | 0.1000 |

95 % of a\|b
`
	if got := string(table.Markdown()); got != want {
		t.Errorf("Markdown:\n%s", got)
	}
	for _, line := range []string{`{}[a] & \textbf{0.9900} \\`, `{}*b* &  \\`, `c-{}-d & \textbf{0.9900} \\`, `\caption{95 \% of a\textbar{}b}`, `{[U+6771]}`, `\toprule`} {
		if !strings.Contains(string(table.LaTeX()), line) {
			t.Errorf("no %s in:\n%s", line, table.LaTeX())
		}
	}
}

func TestTeXLeavesNoCommand(t *testing.T) {
	if got, want := TeX("\\input{x}^~#\n\n"), `\textbackslash{}input\{x\}\textasciicircum{}\textasciitilde{}\#  `; got != want {
		t.Errorf("%s, want %s", got, want)
	}
}
