package generators

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

// entities returns one clean row for each entity, without source, id and entity.
func entities(t *testing.T, domain string, n int) (rows [][]string) {
	spec := sized(domain, n)
	spec.Pollution, spec.ClusterSizes, spec.Sources = new(0.0), []float64{1}, new(2)
	for _, row := range stream(t, spec).rows {
		rows = append(rows, row[3:])
	}
	return rows
}

func frequencies(rows [][]string, columns ...int) map[string]int {
	counts := map[string]int{}
	for _, row := range rows {
		key := ""
		for _, c := range columns {
			key += row[c] + "\x00"
		}
		counts[key]++
	}
	return counts
}

func TestPersons(t *testing.T) {
	rows := entities(t, "persons", 100_000)
	surnames := frequencies(rows, 1)
	if top := slices.Max(slices.Collect(maps.Values(surnames))); top < 500 || top > 2500 {
		t.Errorf("the commonest surname has %d of 100,000", top)
	}
	if few := len(frequencies(entities(t, "persons", 10_000), 1)); len(surnames) < 4*few {
		t.Errorf("ten times the persons take the surnames only from %d to %d", few, len(surnames))
	}
	if len(frequencies(rows, 2)) != len(frequencies(rows, 2, 3)) {
		t.Error("a suburb has two postcodes")
	}
	for what, columns := range map[string][]int{"households": {1, 2, 5}, "namesakes at one address": {0, 1, 5}, "twins": {1, 4, 5}} {
		if repeats := len(rows) - len(frequencies(rows, columns...)); repeats < 300 {
			t.Errorf("only %d %s", repeats, what)
		}
	}
}

func TestPersonsAreASCII(t *testing.T) {
	spec := sized("persons", 30_000)
	spec.Pollution = new(1.0)
	for _, row := range stream(t, spec).rows {
		if strings.ContainsFunc(strings.Join(row, ""), func(r rune) bool { return r > '~' }) {
			t.Fatalf("%q", row)
		}
	}
}

func TestMusicHasAlbumsAndCovers(t *testing.T) {
	rows := entities(t, "music", 30_000)
	if tracks := len(rows) - len(frequencies(rows, 3, 4, 5, 6)); tracks < 600 {
		t.Errorf("only %d tracks share an artist, album, year and language", tracks)
	}
	if covers := len(frequencies(rows, 1, 3)) - len(frequencies(rows, 1)); covers < 600 {
		t.Errorf("only %d titles recur with another artist", covers)
	}
}

func TestPlacesShareNamesAndSourcesTheirOwnTypeWords(t *testing.T) {
	rows := entities(t, "places", 5000)
	if namesakes := len(rows) - len(frequencies(rows, 0)); namesakes < 100 {
		t.Errorf("only %d places repeat a name", namesakes)
	}
	sourceOf := map[string]string{}
	for _, row := range stream(t, Spec{Preset: "G1"}).rows {
		if other, ok := sourceOf[row[4]]; ok && other != row[0] && row[4] != "" {
			t.Fatalf("%s and %s both say %q", other, row[0], row[4])
		}
		sourceOf[row[4]] = row[0]
	}
}

func TestBibliographyHasBaassShape(t *testing.T) {
	s := stream(t, sized("bibliography", 76_397))
	if s.Entities < 51_000 || s.Entities > 52_000 {
		t.Errorf("%d people, want about 51,515", s.Entities)
	}
	papers, changes := map[string][]string{}, map[string]int{}
	for _, row := range s.rows {
		papers[row[4]] = append(papers[row[4]], row[3])
	}
	for _, row := range s.rows {
		named := strings.FieldsFunc(row[3]+"|"+row[6], func(r rune) bool { return r == '|' })
		if !slices.Equal(slices.Sorted(slices.Values(named)), slices.Sorted(slices.Values(papers[row[4]]))) {
			t.Fatalf("%q, but the paper's records are named %q", row, papers[row[4]])
		}
	}
	if len(frequencies(s.rows, 2, 4)) != len(s.rows) {
		t.Error("someone is on one paper twice")
	}
	for _, c := range s.changes {
		changes[c.ID]++
	}
	if most := slices.Max(slices.Collect(maps.Values(changes))); most != 3 {
		t.Errorf("at most %d changes to a name, want 3", most)
	}
	if people := entities(t, "bibliography", 20_000); len(people)-len(frequencies(people, 0)) < 1000 {
		t.Error("too few namesakes")
	}
}
