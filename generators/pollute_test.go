package generators

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
)

func customers(t *testing.T, n int) *datasets.Dataset {
	b := records.NewBuilder("name", "joined", "entity")
	for i := range n {
		b.Add("clean", fmt.Sprintf("%03d", i), fmt.Sprint("Zoë Müller ", i), "2001-02-03", "Ltd")
	}
	table, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return &datasets.Dataset{Table: table}
}

func TestPolluteKeepsEveryRecordAndMeetsTheCount(t *testing.T) {
	clean := customers(t, 100)
	for _, recipe := range []Recipe{
		{}, {Records: new(100)}, {Records: new(113)}, {Records: new(300)}, {Sources: new(1)}, {Sources: new(1), Records: new(250)},
		{Duplicates: new(0.5), Records: new(501)}, {Duplicates: new(0.33), Overlap: new(1.0)}, {Sources: new(400)},
	} {
		recipe.Pollution = new(0.0)
		plan, err := NewPollutionPlan(clean, PolluteSpec{Recipe: recipe}, 1)
		if err != nil {
			t.Fatal(err)
		}
		s := streamPlan(t, plan)
		if len(s.byEntity()) != 100 || len(s.rows) != valueOr(recipe.Records, len(s.rows)) {
			t.Errorf("%d records of %d entities", len(s.rows), len(s.byEntity()))
		}
		for _, row := range s.rows {
			if record, ok := clean.Table.Find("clean", row[2]); !ok || clean.Table.Columns[0].Value(record) != row[3] {
				t.Fatalf("%q is no copy of the clean record that it names", row)
			}
		}
		if want := []string{"source", "id", "entity", "name", "joined", "clean_entity"}; !slices.Equal(plan.Header(), want) {
			t.Errorf("header %q", plan.Header())
		}
	}
}

func TestPolluteSuitsTheColumns(t *testing.T) {
	plan, err := NewPollutionPlan(customers(t, 500), PolluteSpec{}, 1)
	if err != nil {
		t.Fatal(err)
	}
	used := map[string]bool{}
	for _, c := range streamPlan(t, plan).changes {
		used[c.Corruptor+" "+c.Column] = true
	}
	if !used["date-format joined"] || !used["accents name"] || used["insert joined"] {
		t.Errorf("used %v", used)
	}
}

func TestPolluteTakesOneRecordOfEachTrueEntity(t *testing.T) {
	clean := customers(t, 4)
	clean.Truth = datasets.NewTruth([]int32{0, 0, -1, -1})
	made, err := Pollute(t.Context(), clean, PolluteSpec{Columns: []string{"joined"}}, 1)
	if err != nil {
		t.Fatal(err)
	}
	if warnings := strings.Join(made.Warnings, "\n"); made.Summary.Entities != 3 ||
		!strings.Contains(warnings, "1 others are left out") || !strings.Contains(warnings, "2 of the clean records equal another") {
		t.Errorf("%d entities; warnings: %s", made.Summary.Entities, warnings)
	}
}

func TestPolluteRefuses(t *testing.T) {
	for want, spec := range map[string]PolluteSpec{
		"make 100 to 300 in 3 sources": {Recipe: Recipe{Records: new(301)}},
		"not 99":                       {Recipe: Recipe{Records: new(99)}},
		"leave out one or the other":   {Recipe: Recipe{Records: new(200), Overlap: new(0.1)}},
		`did you mean "name"`:          {Columns: []string{"nam"}},
	} {
		if _, err := NewPollutionPlan(customers(t, 100), spec, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
