package generators

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/erlab-go/erlab/generators/internal/domain"
)

// A Plan is a dataset that is laid out but not yet made. It takes four bytes
// for each record.
type Plan struct {
	name string
	layout
	sources []string
	// columns are those that are written; cells are those that rules work on.
	columns, cells []string
	clean          domain.Maker
	label          func(entity int32) string
	papers         *papers
	rules          *ruleSet
	duplicateFree  bool
	warnings       []string
}

// NewPlan lays out a generated dataset. The seed counts unless the spec has one.
func NewPlan(spec Spec, seed uint64) (*Plan, error) {
	d, sh, err := spec.resolve()
	if err != nil {
		return nil, err
	}
	seed = valueOr(spec.Seed, seed)
	p := &Plan{name: d.Name, sources: sourceNames(sh.sources), columns: d.Columns, cells: slices.Concat(d.Columns, d.Hidden)}
	p.label = func(entity int32) string { return "e" + strconv.Itoa(int(entity)+1) }
	if d == domain.Bibliography && spec.MaxErrors == nil {
		spec.MaxErrors = new(mostAuthorErrors)
	}
	if p.rules, err = newRuleSet(spec.Recipe, d.Rules(sh.sources), p.cells, len(d.Columns), sh.sources, seed); err != nil {
		return nil, err
	}
	counts, warnings := sh.countsForRecords(sh.records - sh.repeats())
	p.warnings = warnings
	if d == domain.Bibliography {
		p.columns = slices.Concat(d.Columns, paperColumns)
		p.layout, p.papers = writePapers(shuffledSizes(counts, seed), sh.sources, seed)
	} else {
		p.layout, p.duplicateFree = deal(counts, sh.sources, sh.repeats(), seed), sh.repeats() == 0
	}
	p.clean = d.New(seed, p.entities)
	return p, nil
}

// Header returns the names of a row's values: source, id, entity, then the columns.
func (p *Plan) Header() []string { return slices.Concat(leadingColumns, p.columns) }

// Sources returns the names of the sources, in the order in which they are made.
func (p *Plan) Sources() []string { return slices.Clone(p.sources) }

var leadingColumns = []string{"source", "id", "entity"}

// sourceNames pads the numbers, so that record order is the order of making.
func sourceNames(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprintf("s%0*d", len(strconv.Itoa(n)), i+1)
	}
	return names
}

// serial returns the name of item i of n, counted from 0: a letter and a padded
// number, which sorts as bytes and survives a spreadsheet.
func serial(letter byte, i, n int) string {
	var text [12]byte
	at := len(text)
	for i++; n > 0; i, n = i/10, n/10 {
		at--
		text[at] = byte('0' + i%10)
	}
	text[at-1] = letter
	return string(text[at-1:])
}
