package profile

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"

	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
)

// A Summary is the size and shape of a dataset.
type Summary struct {
	Name    string          `json:"name"`
	Credit  string          `json:"credit,omitempty"`
	Records int             `json:"records"`
	Sources []SourceSummary `json:"sources"`
	// The fields of the truth are absent if there is none.
	*TruthSummary
	Columns []ColumnSummary `json:"columns"`
}

// A SourceSummary is one source.
type SourceSummary struct {
	Name    string `json:"name"`
	Records int    `json:"records"`
	// Missing is the share of its cells that have no value.
	Missing float64 `json:"missing"`
}

// A TruthSummary is the entities.
type TruthSummary struct {
	Labelled  int   `json:"records_labelled"`
	Entities  int   `json:"entities"`
	TruePairs int64 `json:"pairs_true"`
	// DuplicateFree says that by the truth no source holds an entity twice.
	DuplicateFree bool        `json:"duplicate_free"`
	Sizes         []SizeCount `json:"entity_sizes"`
}

// A SizeCount says how many entities have some number of records.
type SizeCount struct {
	Records  int `json:"records"`
	Entities int `json:"entities"`
}

// A ColumnSummary is one attribute.
type ColumnSummary struct {
	Name       string  `json:"name"`
	Kind       Kind    `json:"kind"`
	Missing    float64 `json:"missing"`
	Distinct   int     `json:"distinct"`
	MeanLength float64 `json:"mean_length"`
	// Equal is the share of true pairs whose values are the same, among a sample
	// of those that both have one. It is nil if there are none.
	Equal     *float64 `json:"equal_in_true_pairs,omitempty"`
	// CommonestShare is the share of all records that have the Commonest value.
	Commonest      string  `json:"commonest"`
	CommonestShare float64 `json:"commonest_share"`
}

func rounded(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// Describe sums up a dataset.
func Describe(d *datasets.Dataset) *Summary {
	table := d.Table
	s := &Summary{Name: d.Name, Records: table.Len()}
	var truePairs []records.Pair
	if d.Truth != nil {
		s.TruthSummary = describeTruth(d)
		labels := slices.Clone(d.Truth.Entity)
		for r := range labels {
			labels[r]++
		}
		truePairs = pairsSharing(labels, 1_000_000)
	}
	gaps := make([]int, len(table.Sources))
	for _, column := range columnsOf(table) {
		s.Columns = append(s.Columns, describeColumn(column, truePairs))
		for r, code := range column.Codes {
			if code == 0 {
				gaps[table.Source[r]]++
			}
		}
	}
	for i, name := range table.Sources {
		first, end := table.Span(int32(i))
		s.Sources = append(s.Sources, SourceSummary{name, int(end - first), rounded(ratio(gaps[i], int(end-first)*len(table.Columns)))})
	}
	return s
}

func describeTruth(d *datasets.Dataset) *TruthSummary {
	_, _, duplicates := d.Truth.DuplicateWithinSource(d.Table)
	t := &TruthSummary{DuplicateFree: !duplicates}
	sizes := make([]int, d.Table.Len())
	for _, entity := range d.Truth.Entity {
		if entity >= 0 {
			t.Labelled, t.Entities = t.Labelled+1, max(t.Entities, int(entity)+1)
			t.TruePairs += int64(sizes[entity])
			sizes[entity]++
		}
	}
	for _, size := range slices.Sorted(slices.Values(sizes[:t.Entities])) {
		if len(t.Sizes) == 0 || t.Sizes[len(t.Sizes)-1].Records != size {
			t.Sizes = append(t.Sizes, SizeCount{Records: size})
		}
		t.Sizes[len(t.Sizes)-1].Entities++
	}
	return t
}

func describeColumn(column *records.Column, truePairs []records.Pair) ColumnSummary {
	counts := make([]int, column.Values.Len())
	for _, code := range column.Codes {
		counts[code]++
	}
	c := ColumnSummary{Name: column.Name, Kind: kindOf(column), Missing: rounded(ratio(counts[0], len(column.Codes))), Distinct: distinct(column)}
	length, most := 0, 0
	for code := 1; code < len(counts); code++ {
		value := column.Values.At(int32(code))
		if length += counts[code] * utf8.RuneCountInString(value); counts[code] > most {
			c.Commonest, most = value, counts[code]
		}
	}
	c.CommonestShare = rounded(ratio(most, len(column.Codes)))
	c.MeanLength = rounded(ratio(length, len(column.Codes)-counts[0]))
	both, equal := 0, 0
	for _, pair := range truePairs {
		if a, b := column.Codes[pair.A], column.Codes[pair.B]; a != 0 && b != 0 {
			if both++; a == b {
				equal++
			}
		}
	}
	if both > 0 {
		c.Equal = new(rounded(ratio(equal, both)))
	}
	return c
}

// Print writes the summary for a terminal.
func (s *Summary) Print(to io.Writer) error {
	const mostSources = 30
	out := tabwriter.NewWriter(to, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "%s: %s from %s\n", shown(s.Name), counted(s.Records, "record"), counted(len(s.Sources), "source"))
	if s.Credit != "" {
		fmt.Fprintln(out, "credit:", s.Credit)
	}
	if s.TruthSummary == nil {
		fmt.Fprintln(out, "no truth")
	} else {
		s.printTruth(out)
	}
	fmt.Fprint(out, "\nsource\trecords\tmissing\n")
	for _, source := range s.Sources[:min(len(s.Sources), mostSources)] {
		fmt.Fprintf(out, "%s\t%d\t%s\n", shown(source.Name), source.Records, percent(source.Missing))
	}
	if len(s.Sources) > mostSources {
		fmt.Fprintf(out, "and %d more\n", len(s.Sources)-mostSources)
	}
	fmt.Fprint(out, "\ncolumn\tkind\tmissing\tdistinct\tlength\tequal in true pairs\tcommonest\n")
	for _, c := range s.Columns {
		equal := "-"
		if c.Equal != nil {
			equal = percent(*c.Equal)
		}
		fmt.Fprintf(out, "%s\t%s\t%s\t%d (%s)\t%.1f\t%s\t%s (%s)\n", shown(c.Name), c.Kind, percent(c.Missing),
			c.Distinct, percent(ratio(c.Distinct, s.Records)), c.MeanLength, equal, shown(c.Commonest), percent(c.CommonestShare))
	}
	return out.Flush()
}

func (s *Summary) printTruth(out io.Writer) {
	const mostSizes = 10
	duplicates := "no source holds an entity twice"
	if !s.DuplicateFree {
		duplicates = "a source holds an entity twice"
	}
	fmt.Fprintf(out, "truth: %d entities, %d true pairs, %d records labelled; %s\n", s.Entities, s.TruePairs, s.Labelled, duplicates)
	sizes, entities, larger := "\nentity size", "entities", 0
	for i, size := range s.Sizes {
		if i < mostSizes {
			sizes, entities = sizes+"\t"+strconv.Itoa(size.Records), entities+"\t"+strconv.Itoa(size.Entities)
		} else {
			larger += size.Entities
		}
	}
	if larger > 0 {
		sizes, entities = fmt.Sprintf("%s\tup to %d", sizes, s.Sizes[len(s.Sizes)-1].Records), fmt.Sprintf("%s\t%d", entities, larger)
	}
	fmt.Fprintf(out, "%s\n%s\n", sizes, entities)
}

func percent(x float64) string { return fmt.Sprintf("%.1f%%", 100*x) }

// shown cuts a user's text short, and keeps its control characters off the terminal.
func shown(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest-3]) + "..."
	}
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}
