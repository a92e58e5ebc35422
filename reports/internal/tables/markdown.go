package tables

import (
	"bytes"
	"strings"
	"unicode"
)

// Markdown returns the table in GitHub's dialect, with its caption below.
func (t Table) Markdown() []byte {
	var names, rule []string
	for _, c := range t.Columns {
		names, rule = append(names, MarkdownText(c.Name)), append(rule, c.choose(":--", "--:"))
	}
	var out bytes.Buffer
	line := func(cells []string) { out.WriteString("| " + strings.Join(cells, " | ") + " |\n") }
	line(names)
	line(rule)
	for _, row := range t.Rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			if cells[i] = MarkdownText(cell.Text); cell.Best {
				cells[i] = "**" + cells[i] + "**"
			}
		}
		line(cells)
	}
	out.WriteString("\n" + MarkdownText(t.Caption) + "\n")
	return out.Bytes()
}

// MarkdownText escapes text so that it shows as typed inside a line.
func MarkdownText(text string) string {
	var out strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<>|&$~#", r) {
			out.WriteByte('\\')
		}
		if unicode.IsControl(r) {
			r = ' '
		}
		out.WriteRune(r)
	}
	return out.String()
}
