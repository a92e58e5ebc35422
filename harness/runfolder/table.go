package runfolder

import (
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
)

// A Table is one of a run's CSV files, as text. An empty cell is undefined.
type Table struct {
	Columns []string
	Rows    [][]string
}

// Cell returns a row's cell, or "" if there is no such column.
func (t Table) Cell(row int, column string) string {
	if c := slices.Index(t.Columns, column); c >= 0 {
		return t.Rows[row][c]
	}
	return ""
}

// Float returns a row's cell as a number, if it is one.
func (t Table) Float(row int, column string) (float64, bool) {
	x, err := strconv.ParseFloat(t.Cell(row, column), 64)
	return x, err == nil
}

// WriteCSV writes the header and the rows, with LF.
func (t Table) WriteCSV(to io.Writer) error {
	w := csv.NewWriter(to)
	if err := w.Write(t.Columns); err != nil {
		return err
	}
	return w.WriteAll(t.Rows)
}

// ReadTable reads what [Table.WriteCSV] wrote.
func ReadTable(path string) (Table, error) {
	file, err := os.Open(path)
	if err != nil {
		return Table{}, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return Table{}, fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) == 0 {
		return Table{}, fmt.Errorf("%s: the file is empty", path)
	}
	return Table{Columns: rows[0], Rows: rows[1:]}, nil
}
