package clustering

import (
	"slices"
	"strings"

	"github.com/erlab-go/erlab/datasets/records"
)

// Clean says how holistic shortens labels before it compares them.
type Clean struct {
	Columns      []string `json:"columns,omitempty" column:"true" doc:"The columns to clean; all that blocking and compare read unless given."`
	KeepBrackets bool     `json:"keep_brackets,omitempty" doc:"Keep a suffix in round or square brackets, which is dropped otherwise."`
	After        []string `json:"after,omitempty" doc:"Delimiters, such as a comma, from which the rest of a label is dropped."`
}

// label returns a cleaned label. It never cleans the whole of one away.
func (c Clean) label(text string) string {
	for _, delimiter := range c.After {
		if at := strings.Index(text, delimiter); at > 0 {
			text = text[:at]
		}
	}
	for !c.KeepBrackets {
		at := bracketedSuffix(text)
		if at <= 0 {
			break
		}
		text = strings.TrimRight(text[:at], " ")
	}
	return text
}

// bracketedSuffix returns where the brackets that end a text open, or -1.
func bracketedSuffix(text string) int {
	text = strings.TrimRight(text, " ")
	if !strings.HasSuffix(text, ")") && !strings.HasSuffix(text, "]") {
		return -1
	}
	for at, depth := len(text)-1, 0; at >= 0; at-- {
		switch text[at] {
		case ')', ']':
			depth++
		case '(', '[':
			if depth--; depth == 0 {
				return at
			}
		}
	}
	return -1
}

// table returns the table with those columns cleaned, or the table itself if
// that changes nothing.
func (c Clean) table(table *records.Table, columns []string) *records.Table {
	cleaned := *table
	cleaned.Columns = slices.Clone(table.Columns)
	result := table
	for _, name := range columns {
		if column := cleaned.Column(name); column != nil && c.changes(column.Values) {
			*column, result = c.column(*column), &cleaned
		}
	}
	return result
}

func (c Clean) changes(values records.Texts) bool {
	for code := range int32(values.Len()) {
		if c.label(values.At(code)) != values.At(code) {
			return true
		}
	}
	return false
}

func (c Clean) column(column records.Column) records.Column {
	var values records.Interner
	recoded := make([]int32, column.Values.Len())
	for code := range recoded {
		recoded[code] = values.Code(c.label(column.Values.At(int32(code))))
	}
	codes := make([]int32, len(column.Codes))
	for r, code := range column.Codes {
		codes[r] = recoded[code]
	}
	return records.Column{Name: column.Name, Codes: codes, Values: values.Texts()}
}
