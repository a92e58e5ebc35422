// Package spelling recognises columns of numbers and dates that are written in
// a local way, and respells them as 1234.5 and 2024-01-31.
//
// It judges a file's column as a whole, never a lone value, and by counts, so
// the order of rows does not matter. A column that could be read in two ways
// is left as typed, with a doubt that says so.
package spelling

import (
	"slices"
	"sync"

	"github.com/erlab-go/erlab/datasets/records"
)

// Rules are the study's decimal and dates keys. An empty one is guessed.
type Rules struct{ Decimal, Dates string }

// A Column is one column of one file.
type Column struct {
	records.Column
	// Present returns a cell without its padding, or "" if it is missing.
	Present func(string) string
}

// A Verdict says how to read a column.
type Verdict struct {
	// Rewrite returns the value that a cell stands for.
	Rewrite func(string) string
	// Note says what was guessed, if anything.
	Note string
	// Doubt says what is ambiguous, if anything, and Row where that first shows.
	Doubt string
	Row   int
}

// Judge returns a verdict for each column of a file. A column that cannot
// tell by itself follows the others, if they agree.
func (r Rules) Judge(columns []Column) []Verdict {
	numbers, dates := make([]evidence, len(columns)), make([]evidence, len(columns))
	var weighers sync.WaitGroup
	for i, column := range columns {
		if r.Decimal != "keep" {
			weighers.Go(func() { numbers[i] = column.weigh(numberReadings) })
		}
		if r.Dates != "keep" {
			weighers.Go(func() { dates[i] = column.weigh(dateReadings) })
		}
	}
	weighers.Wait()
	fileNumbers, fileDates := agreed(numbers), agreed(dates)
	verdicts := make([]Verdict, len(columns))
	for i, column := range columns {
		v, ok := column.judgeDates(dates[i], r.Dates, fileDates)
		if !ok {
			v = column.judgeNumbers(numbers[i], r.Decimal, fileNumbers)
		}
		if r.Dates != "keep" && column.holdsSerials() {
			v.Row = slices.Index(column.Codes, 1)
			v.Doubt = column.Values.At(1) + " looks like a spreadsheet's count of days, and is left as typed; format the cells as dates and save again, or set dates: keep"
		}
		if respell := v.Rewrite; respell == nil {
			v.Rewrite = column.Present
		} else {
			v.Rewrite = func(cell string) string { return respell(column.Present(cell)) }
		}
		verdicts[i] = v
	}
	return verdicts
}

// A readings function returns what a text means under each of two conventions,
// "" where it means nothing.
type readings func(text string) [2]string

// evidence counts a column's distinct values by how they can be read.
type evidence struct {
	// clean values stay as they are; alike ones change, to the same either way.
	clean, alike int
	// only counts the values that just one convention can read.
	only [2]int
	// ambiguous values mean one thing or another; other ones mean nothing.
	ambiguous, other int
	// firstAmbiguous is the code of the first ambiguous value.
	firstAmbiguous int32
}

func (c Column) weigh(read readings) evidence {
	var e evidence
	for code := int32(1); code < int32(c.Values.Len()) && 2*e.other <= c.Values.Len(); code++ {
		text := c.Present(c.Values.At(code))
		if text == "" {
			continue
		}
		switch as := read(text); {
		case as[0] == "" && as[1] == "":
			e.other++
		case as[0] == text && as[1] == text:
			e.clean++
		case as[0] == as[1]:
			e.alike++
		case as[1] == "":
			e.only[0]++
		case as[0] == "":
			e.only[1]++
		default:
			if e.ambiguous++; e.ambiguous == 1 {
				e.firstAmbiguous = code
			}
		}
	}
	return e
}

// readable reports whether most of the column is of this kind.
func (e evidence) readable() bool { return e.clean+e.alike+e.only[0]+e.only[1]+e.ambiguous > e.other }

// convention returns the one that the values show, allowing for a few typos,
// or -1.
func (e evidence) convention() int {
	for i, count := range e.only {
		if e.readable() && count > 10*e.only[1-i] {
			return i
		}
	}
	return -1
}

// agreed returns the convention of all columns that show one, or -1.
func agreed(columns []evidence) int {
	found := -1
	for _, e := range columns {
		if own := e.convention(); own >= 0 && found >= 0 && own != found {
			return -1
		} else if own >= 0 {
			found = own
		}
	}
	return found
}

// by returns a rewriting by one convention, which keeps what it cannot read.
func (read readings) by(convention int) func(string) string {
	return func(text string) string {
		if as := read(text)[convention]; as != "" {
			return as
		}
		return text
	}
}

// example returns the first value that a rewriting changes, or "".
func (c Column) example(rewrite func(string) string) string {
	for code := range int32(c.Values.Len()) {
		if text := c.Present(c.Values.At(code)); rewrite(text) != text {
			return text
		}
	}
	return ""
}
