package datasets

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/erlab-go/erlab/datasets/records"
)

// A LinksSpec names a file of links.
type LinksSpec struct {
	File    string            `json:"file,omitempty" short:"true" path:"true" doc:"A file with the columns source1,id1,source2,id2 or id1,id2, and optionally similarity."`
	Sources []string          `json:"sources,omitempty" doc:"The source of each column of ids, if the file does not name sources."`
	Rename  map[string]string `json:"rename,omitempty" doc:"New names for columns, to say which are id1, id2 and similarity."`
	Format
}

// GivenLinks are links that came from outside.
type GivenLinks struct {
	// Links are in link order. Of several between two records, the strongest is kept.
	Links []records.Link
	// Weighted is false if there were no similarities. Every link then has 1.
	Weighted bool
	// Warnings say what looks wrong, and Notes what was guessed.
	Warnings, Notes []string
}

func (s LinksSpec) read(table *records.Table) (*listing, error) {
	return readListing(listingSpec{s.File, s.Format, s.Rename, s.Sources, shapeLinks, table})
}

// ReadLinks reads links between the records of a table.
func ReadLinks(spec LinksSpec, table *records.Table) (*GivenLinks, error) {
	l, err := spec.read(table)
	if err != nil {
		return nil, err
	}
	return l.links(table)
}

// ReadLinksAlone reads links that come without records. The table holds the
// records that they name, and no columns.
func ReadLinksAlone(spec LinksSpec) (*records.Table, *GivenLinks, error) {
	l, err := spec.read(nil)
	if err != nil {
		return nil, nil, err
	}
	table, err := tableOf(l)
	if err != nil {
		return nil, nil, err
	}
	links, err := l.links(table)
	return table, links, err
}

func (l *listing) links(table *records.Table) (*GivenLinks, error) {
	named, err := l.resolve(table)
	if err != nil {
		return nil, err
	}
	links := make([]records.Link, 0, len(l.lines))
	var selves, within tally
	for row := range l.lines {
		a, b, sim := named[2*row], named[2*row+1], records.One
		if l.value != nil {
			if sim, err = l.similarity(row); err != nil {
				return nil, err
			}
		}
		if a == b {
			selves.add(row)
			continue
		}
		if table.DuplicateFree && table.Source[a] == table.Source[b] {
			within.add(row)
		}
		links = append(links, records.NewLink(a, b, sim))
	}
	l.warn(selves, "a link from a record to itself is dropped")
	l.warn(within, "a link joins two records of one source, although duplicate_free is set")
	given := &GivenLinks{Links: strongest(links), Weighted: l.value != nil, Warnings: l.warnings, Notes: l.notes}
	if repeats := len(links) - len(given.Links); repeats > 0 {
		given.Warnings = append(given.Warnings, l.path+": "+strconv.Itoa(repeats)+" of the links repeat a pair; the strongest of each pair is kept")
	}
	if len(l.lines) == 0 {
		given.Warnings = append(given.Warnings, l.path+": the file has no links")
	}
	return given, nil
}

// parseFraction allows a decimal comma, which from 0 to 1 has only one meaning.
func parseFraction(text string) (float64, error) {
	return strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
}

func (l *listing) similarity(row int) (records.Similarity, error) {
	text := l.valueOf(row)
	x, err := parseFraction(text)
	// The margin lets through what rounds to 1, as a float32 sum may.
	if err == nil && x >= 0 && x < 1.0000005 {
		return records.Quantize(x), nil
	}
	return 0, l.errorAt(row, "the similarity is %q, but must be a number from 0 to 1", text)
}

// strongest keeps one link for each pair, and puts them in link order.
func strongest(links []records.Link) []records.Link {
	slices.SortFunc(links, func(x, y records.Link) int { return cmp.Or(int(x.A-y.A), int(x.B-y.B), int(y.Sim-x.Sim)) })
	links = slices.CompactFunc(links, func(x, y records.Link) bool { return x.A == y.A && x.B == y.B })
	records.SortLinks(links)
	return links
}
