package records

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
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
	columns := make([]Column, len(b.names))
	for c, name := range b.names {
		columns[c] = Column{Name: name, Codes: b.codes[c], Values: b.values[c].Texts()}
	}
	sources, ids := Column{Codes: b.source, Values: b.sources.Texts()}, b.ids.Texts()
	*b = Builder{}
	return FromColumns(sources, ids, columns)
}

// FromColumns is [Builder.Build] for rows that are already in columns, with
// distinct values and the empty one first. It takes the columns over.
func FromColumns(sources Column, ids Texts, columns []Column) (table *Table, rows []int32, err error) {
	table = &Table{Columns: columns}
	table.Sources, table.Source, rows = groupBySource(sources)
	var sorters errgroup.Group
	sorters.SetLimit(runtime.GOMAXPROCS(0))
	for s := range int32(len(table.Sources)) {
		first, end := table.Span(s)
		sorters.Go(func() error { sortByID(rows[first:end], ids); return nil })
	}
	_ = sorters.Wait()
	sorters.Go(func() error {
		table.IDs = ids.pick(rows)
		for r := int32(1); r < int32(len(rows)); r++ {
			if table.Source[r-1] == table.Source[r] && table.ID(r-1) == table.ID(r) {
				return &RepeatedIDError{table.SourceName(r), table.ID(r), int(rows[r-1]), int(rows[r])}
			}
		}
		return nil
	})
	for c := range columns {
		sorters.Go(func() error { columns[c].reorder(rows); return nil })
	}
	if err := sorters.Wait(); err != nil {
		return nil, nil, err
	}
	return table, rows, nil
}

// groupBySource sorts the names in use, and the rows by them.
func groupBySource(sources Column) (names []string, source, rows []int32) {
	next := make([]int32, sources.Values.Len())
	var used []int32
	for _, code := range sources.Codes {
		if next[code]++; next[code] == 1 {
			used = append(used, code)
		}
	}
	slices.SortFunc(used, func(x, y int32) int { return strings.Compare(sources.Values.At(x), sources.Values.At(y)) })
	source, rows = make([]int32, 0, len(sources.Codes)), make([]int32, len(sources.Codes))
	for s, code := range used {
		names = append(names, sources.Values.At(code))
		count := next[code]
		next[code] = int32(len(source))
		for range count {
			source = append(source, int32(s))
		}
	}
	for row, code := range sources.Codes {
		rows[next[code]] = int32(row)
		next[code]++
	}
	return names, source, rows
}

// reorder picks rows and numbers their values as they are met. Each step is a
// loop of its own, so that the processor overlaps its cache misses.
func (c *Column) reorder(rows []int32) {
	codes := make([]int32, len(rows))
	for r, row := range rows {
		codes[r] = c.Codes[row]
	}
	renumbered, met := make([]int32, c.Values.Len()), make([]int32, 1, c.Values.Len())
	for r, old := range codes {
		if old != 0 && renumbered[old] == 0 {
			renumbered[old], met = int32(len(met)), append(met, old)
		}
		codes[r] = renumbered[old]
	}
	c.Codes, c.Values = codes, c.Values.pick(met)
}
