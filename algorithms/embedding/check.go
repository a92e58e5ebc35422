package embedding

import (
	"fmt"
	"strings"

	"github.com/erlab-go/erlab/algorithms/internal/vector"
	"github.com/erlab-go/erlab/datasets/records"
)

// A Checker checks that texts are vectors of one length. The measure cosine and
// the blocking method nearest cannot fail, so they take any other for missing.
// The zero value is ready to use.
type Checker struct {
	// Dimensions is the length of the first vector.
	Dimensions int
	numbers    []float32
}

// Check reads the cells of one vector. If one is empty, the vector is missing.
func (c *Checker) Check(cells ...string) (err error) {
	if c.numbers, err = vector.ParseCells(c.numbers[:0], cells); err != nil || len(c.numbers) == 0 {
		return err
	}
	if c.Dimensions == 0 {
		c.Dimensions = len(c.numbers)
	}
	if len(c.numbers) != c.Dimensions {
		return fmt.Errorf("the vector has %d numbers, but the first has %d", len(c.numbers), c.Dimensions)
	}
	return nil
}

// CheckColumns runs a [Checker] over the records of a table.
func CheckColumns(table *records.Table, names []string) error {
	var columns []*records.Column
	for _, name := range names {
		if columns = append(columns, table.Column(name)); table.Column(name) == nil {
			return fmt.Errorf("no column %q", name)
		}
	}
	var checker Checker
	cells := make([]string, len(names))
	for record := range int32(table.Len()) {
		for i, column := range columns {
			cells[i] = column.Value(record)
		}
		if err := checker.Check(cells...); err != nil {
			return fmt.Errorf("cosine and nearest need vectors in %s, but in record %q of %s %w (for text, see trigram, tfidf and nearest-text)",
				strings.Join(names, ", "), table.ID(record), table.SourceName(record), err)
		}
	}
	return nil
}
