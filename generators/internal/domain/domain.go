// Package domain makes clean entities. An entity is a pure function of the seed
// and its number, so it can be made again for each of its records.
package domain

import (
	"strconv"
	"strings"

	"github.com/erlab-go/erlab/generators/internal/corrupt"
	"github.com/erlab-go/erlab/generators/internal/random"
)

// A Domain is one kind of entity.
type Domain struct {
	Name    string
	Columns []string
	// Hidden are further columns, which are not written unless merged into one that is.
	Hidden []string
	// Sources is the usual number of sources.
	Sources int
	// Rules returns the usual errors and styles of that many sources.
	Rules func(sources int) []corrupt.Rule
	// New returns the maker of a world of that many entities.
	New func(seed uint64, entities int) Maker
}

// A Maker writes an entity's columns, then its hidden ones. It is safe for
// concurrent use.
type Maker func(entity int, row *Row)

// All lists the domains.
var All = []*Domain{Persons, Music, Places, Bibliography}

// A Row collects an entity's values. Thousands of rows share one allocation.
type Row struct {
	b    []byte
	ends []int
	kept strings.Builder
}

// Put adds a whole value.
func (r *Row) Put(value string) {
	r.text(value)
	r.end()
}

// Take moves the values into cells, and empties the row.
func (r *Row) Take(cells []string) {
	all, start := r.Keep(r.b), 0
	for i, end := range r.ends {
		cells[i], start = all[start:end], end
	}
	r.b, r.ends = r.b[:0], r.ends[:0]
}

// Keep returns text as a string that stays valid.
func (r *Row) Keep(text []byte) string {
	if r.kept.Cap()-r.kept.Len() < len(text) {
		r.kept.Reset()
		r.kept.Grow(max(len(text), 32<<10))
	}
	r.kept.Write(text)
	return r.kept.String()[r.kept.Len()-len(text):]
}

func (r *Row) end()             { r.ends = append(r.ends, len(r.b)) }
func (r *Row) text(text string) { r.b = append(r.b, text...) }
func (r *Row) number(n int)     { r.b = strconv.AppendInt(r.b, int64(n), 10) }
func (r *Row) twoDigits(n int)  { r.b = append(r.b, byte('0'+n/10), byte('0'+n%10)) }

// head returns the first entity of a run of neighbours, such as a household.
// Each entity joins the one before it with that probability.
func head(runs random.Stream, entity int, joins float64) int {
	for ; entity > 0; entity-- {
		if s := runs.At(entity); !s.Chance(joins) {
			break
		}
	}
	return entity
}
