package generators

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func sized(domain string, records int) Spec {
	return Spec{Domain: domain, Recipe: Recipe{Records: &records}}
}

type streamed struct {
	rows    [][]string
	changes []Change
	*Summary
}

func stream(t testing.TB, spec Spec) streamed {
	t.Helper()
	plan, err := NewPlan(spec, 1)
	if err != nil {
		t.Fatal(err)
	}
	return streamPlan(t, plan)
}

func streamPlan(t testing.TB, plan *Plan) (s streamed) {
	t.Helper()
	var err error
	s.Summary, err = plan.Stream(t.Context(),
		func(row []string) error { s.rows = append(s.rows, slices.Clone(row)); return nil },
		func(c Change) error { s.changes = append(s.changes, c); return nil })
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// byEntity groups the rows by their third value.
func (s streamed) byEntity() map[string][][]string {
	groups := map[string][][]string{}
	for _, row := range s.rows {
		groups[row[2]] = append(groups[row[2]], row)
	}
	return groups
}

// A change to these hashes changes every user's datasets: make it on purpose.
func TestGoldenOnAnyNumberOfCores(t *testing.T) {
	golden := map[string]string{
		"persons":      "abd688ff03a75e18",
		"music":        "1b3d256b12bd686b",
		"places":       "bd2b63859ec72ffb",
		"bibliography": "39c3c63382d9c945",
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, domain := range Domains() {
		for _, cores := range []int{1, 2, 7} {
			runtime.GOMAXPROCS(cores)
			plan, err := NewPlan(sized(domain, 9001), 0)
			if err != nil {
				t.Fatal(err)
			}
			var file bytes.Buffer
			if _, err := plan.Write(t.Context(), Output{Writer: &file}); err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprintf("%.8x", sha256.Sum256(file.Bytes())); got != golden[domain] {
				t.Errorf("%s on %d cores: hash %s, want %s", domain, cores, got, golden[domain])
			}
		}
	}
}

func TestTableEqualsStream(t *testing.T) {
	for _, domain := range Domains() {
		spec := sized(domain, 5000)
		spec.Sources = new(12)
		made, err := Generate(t.Context(), spec, 1)
		if err != nil {
			t.Fatal(err)
		}
		s, entities := stream(t, spec), map[string]int32{}
		for i, row := range s.rows {
			record, ok := made.Table.Find(row[0], row[1])
			if _, met := entities[row[2]]; !met {
				entities[row[2]] = int32(len(entities))
			}
			if !ok || int(record) != i || made.Truth.Entity[i] != entities[row[2]] {
				t.Fatalf("%s: row %d, %q, is record %d of entity %d", domain, i, row, record, made.Truth.Entity[i])
			}
			for c, value := range row[3:] {
				if got := made.Table.Columns[c].Value(record); got != value || !utf8.ValidString(value) {
					t.Fatalf("%s: record %d has %q, but its row %q", domain, i, got, value)
				}
			}
		}
		logged := map[string][]int32{}
		for _, c := range s.changes {
			record, _ := made.Table.Find(c.Source, c.ID)
			logged[c.Corruptor] = slices.Compact(append(logged[c.Corruptor], record))
		}
		if len(made.Touched) != len(logged) || made.Table.Len() != 5000 {
			t.Errorf("%s: %d records and %d corruptors, but %d in the log", domain, made.Table.Len(), len(made.Touched), len(logged))
		}
		for _, touch := range made.Touched {
			if !slices.Equal(touch.Records, logged[touch.Corruptor]) {
				t.Errorf("%s: the records touched by %s differ from the log", domain, touch.Corruptor)
			}
		}
	}
}

func TestHigherPollutionContinuesLower(t *testing.T) {
	for _, domain := range Domains() {
		var lower streamed
		for _, level := range []float64{0, 0.2, 0.5, 1} {
			spec := sized(domain, 3000)
			spec.Pollution = &level
			s := stream(t, spec)
			if level > 0 {
				checkContinues(t, domain, lower, s)
			} else if len(s.changes) > 0 {
				t.Errorf("%s: %d changes at pollution 0", domain, len(s.changes))
			}
			lower = s
		}
	}
}

func checkContinues(t *testing.T, domain string, lower, higher streamed) {
	t.Helper()
	for i, row := range lower.rows {
		if !slices.Equal(row[:3], higher.rows[i][:3]) {
			t.Fatalf("%s: record %q became %q", domain, row[:3], higher.rows[i][:3])
		}
	}
	changes := map[string][]Change{}
	for _, c := range higher.changes {
		changes[c.ID] = append(changes[c.ID], c)
	}
	for _, c := range lower.changes {
		if len(changes[c.ID]) == 0 || changes[c.ID][0] != c {
			t.Fatalf("%s: the higher level lacks %v", domain, c)
		}
		changes[c.ID] = changes[c.ID][1:]
	}
	if len(higher.changes) <= len(lower.changes) {
		t.Errorf("%s: %d changes, then only %d", domain, len(lower.changes), len(higher.changes))
	}
}

func TestLogLeadsFromExactCopiesToTheRecords(t *testing.T) {
	for _, domain := range []string{"persons", "music", "places"} {
		spec := sized(domain, 3000)
		dirty := stream(t, spec)
		spec.Pollution = new(0.0)
		plan, _ := NewPlan(spec, 1)
		clean, byID := streamPlan(t, plan), map[string][]string{}
		for _, rows := range clean.byEntity() {
			for _, row := range rows {
				if byID[row[1]] = row; !slices.Equal(row[2:], rows[0][2:]) {
					t.Fatalf("%q is no exact copy of %q", row, rows[0])
				}
			}
		}
		for _, c := range dirty.changes {
			cell := &byID[c.ID][slices.Index(plan.Header(), c.Column)]
			if *cell != c.Before {
				t.Fatalf("%v, but the cell held %q", c, *cell)
			}
			*cell = c.After
		}
		if !slices.EqualFunc(clean.rows, dirty.rows, slices.Equal) {
			t.Errorf("%s: replaying the log does not give the records", domain)
		}
	}
}

func TestRatesAreReachedOrWarnedOf(t *testing.T) {
	spec := sized("persons", 20000)
	spec.Corruptors = []Rule{
		{Corruptor: "keyboard", Rate: 0.2, Columns: []string{"surname"}, Sources: []int{2}},
		{Corruptor: "accents", Rate: 0.5, Columns: []string{"name"}},
	}
	s := stream(t, spec)
	if got := float64(len(s.changes)) / 4000; math.Abs(got-0.2) > 0.02 || got != s.Rates[0].Reached {
		t.Errorf("the log has a rate of %v, and the summary %+v", got, s.Rates[0])
	}
	if slices.ContainsFunc(s.changes, func(c Change) bool { return c.Source != "s2" || c.Column != "surname" }) {
		t.Error("a rule left its column or source")
	}
	if len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "accents on name reached a rate of 0,") {
		t.Errorf("warnings: %q", s.Warnings)
	}
}

func TestErrorsPerRecord(t *testing.T) {
	spec := sized("persons", 10000)
	spec.ErrorsPerRecord = new(2.0)
	if s := stream(t, spec); math.Abs(s.ErrorsPerRecord-2) > 0.2 {
		t.Errorf("%v errors per record, want about 2", s.ErrorsPerRecord)
	}
	spec.ErrorsPerRecord, spec.MaxErrors = nil, new(2)
	spec.Corruptors = []Rule{{Corruptor: "insert", Rate: 1}}
	if s := stream(t, spec); len(s.changes) != 20000 || len(s.Warnings) == 0 {
		t.Errorf("%d changes with max_errors 2, and warnings %q", len(s.changes), s.Warnings)
	}
}

func TestChunksDoNotRepeatEachOthersErrors(t *testing.T) {
	spec := sized("persons", 2*chunkRecords)
	spec.Sources = new(2)
	spec.Corruptors = []Rule{{Corruptor: "insert", Rate: 0.5, Columns: []string{"name"}}}
	made, err := Generate(t.Context(), spec, 1)
	if err != nil {
		t.Fatal(err)
	}
	hit, both := made.Touched[0].Records, 0
	for _, record := range hit {
		if _, ok := slices.BinarySearch(hit, record+chunkRecords); ok {
			both++
		}
	}
	if share := float64(both) / chunkRecords; math.Abs(share-0.25) > 0.05 {
		t.Errorf("%v of the positions are hit in both chunks, want 0.25", share)
	}
}

func TestSeeds(t *testing.T) {
	spec := sized("persons", 50)
	first := stream(t, spec).rows
	for seed, same := range map[uint64]bool{1: true, 2: false} {
		if spec.Seed = &seed; slices.EqualFunc(first, stream(t, spec).rows, slices.Equal) != same {
			t.Errorf("seed %d against the study's 1: want same = %v", seed, same)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Generate(ctx, sized("persons", 100_000), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestImpossibleSettingsAreNamed(t *testing.T) {
	rule := func(r Rule) Recipe { return Recipe{Corruptors: []Rule{r}} }
	for want, recipe := range map[string]Recipe{
		"records: must be":                  {Records: new(0)},
		"records: 3 records cannot fill 5":  {Records: new(3)},
		"sources: must be":                  {Sources: new(-1)},
		"pollution: must be":                {Pollution: new(math.NaN())},
		"duplicates: must be":               {Duplicates: new(1.0)},
		"duplicates: 0.9 of 10":             {Records: new(10), Duplicates: new(0.9)},
		"cluster_sizes: an entity cannot":   {Sources: new(2), ClusterSizes: []float64{1, 1, 1}},
		"cluster_sizes: the shares":         {ClusterSizes: []float64{0}},
		"overlap: needs":                    {Sources: new(1), Overlap: new(0.5)},
		"errors_per_record: 3 is more":      {ErrorsPerRecord: new(3.0), MaxErrors: new(2)},
		"errors_per_record: 500 would":      {ErrorsPerRecord: new(500.0)},
		`did you mean "keyboard"`:           rule(Rule{Corruptor: "keybord"}),
		`corruptors[0].columns: no column`:  rule(Rule{Corruptor: "ocr", Columns: []string{"entity"}}),
		"corruptors[0].sources: there is n": rule(Rule{Corruptor: "ocr", Sources: []int{6}}),
		"corruptors[0].with: swap needs":    rule(Rule{Corruptor: "swap"}),
		"corruptors[0].form: case has no":   rule(Rule{Corruptor: "case", Form: "title"}),
		"corruptors[0].amount: ocr takes":   rule(Rule{Corruptor: "ocr", Amount: 1}),
	} {
		if _, err := NewPlan(Spec{Domain: "persons", Recipe: recipe}, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, spec := range []Spec{{}, {Domain: "person"}, {Preset: "P3"}, {Domain: "music", Preset: "P1"}} {
		if spec.Validate() == nil {
			t.Errorf("%+v passes", spec)
		}
	}
}
