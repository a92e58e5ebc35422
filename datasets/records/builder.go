package records

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Builder collects rows in any order and makes a [Table] of them.
type Builder struct {
	names   []string
	sources Interner
	source  []int32
	ids     TextsBuilder
	values  []Interner
	codes   [][]int32
}

// NewBuilder returns a builder of a table with these columns.
func NewBuilder(columns ...string) *Builder {
	return &Builder{
		names:  slices.Clone(columns),
		values: make([]Interner, len(columns)),
		codes:  make([][]int32, len(columns)),
	}
}

// Add copies one row, with a value for each column. An empty value is missing.
func (b *Builder) Add(source, id string, values ...string) {
	b.source = append(b.source, b.sources.Code(source))
	b.ids.Add(id)
	for c := range b.codes {
		b.codes[c] = append(b.codes[c], b.values[c].Code(values[c]))
	}
}

// A RepeatedIDError reports two rows, counted from 0 as they were added, that
// have one source and id.
type RepeatedIDError struct {
	Source, ID    string
	First, Second int
}

func (e *RepeatedIDError) Error() string {
	return fmt.Sprintf("id %q appears twice in source %q", e.ID, e.Source)
}

// Build sorts the rows into record order, and returns the table and the row
// that each record came from. The builder must not be used afterwards.
func (b *Builder) Build() (table *Table, rows []int32, err error) {
	table = &Table{}
	table.Sources = b.sortSources()
	ids := b.ids.Texts()
	rows = make([]int32, len(b.source))
	for i := range rows {
		rows[i] = int32(i)
	}
	slices.SortFunc(rows, func(x, y int32) int {
		return cmp.Or(cmp.Compare(b.source[x], b.source[y]), strings.Compare(ids.At(x), ids.At(y)), cmp.Compare(x, y))
	})
	table.Source = make([]int32, len(rows))
	var sorted TextsBuilder
	for r, row := range rows {
		table.Source[r] = b.source[row]
		if r > 0 && table.Source[r-1] == table.Source[r] && ids.At(rows[r-1]) == ids.At(row) {
			return nil, nil, &RepeatedIDError{table.SourceName(int32(r)), ids.At(row), int(rows[r-1]), int(row)}
		}
		sorted.Add(ids.At(row))
	}
	table.IDs = sorted.Texts()
	for c, name := range b.names {
		table.Columns = append(table.Columns, recode(name, b.codes[c], b.values[c].Texts(), rows))
		b.codes[c], b.values[c] = nil, Interner{}
	}
	return table, rows, nil
}

// sortSources renumbers the rows' sources by name, and returns the names.
func (b *Builder) sortSources() []string {
	met := b.sources.Texts()
	var names []string
	for code := range int32(met.Len()) {
		if code > 0 || slices.Contains(b.source, 0) {
			names = append(names, met.At(code))
		}
	}
	slices.Sort(names)
	rank := make([]int32, met.Len())
	for code := range rank {
		i, _ := slices.BinarySearch(names, met.At(int32(code)))
		rank[code] = int32(i)
	}
	for row, code := range b.source {
		b.source[row] = rank[code]
	}
	return names
}
