package generators

import (
	"math"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestRecordsAreMetExactly(t *testing.T) {
	for _, domain := range Domains() {
		for sources := 1; sources <= 6; sources++ {
			for records := sources; records < 40; records += 3 {
				spec := sized(domain, records)
				spec.Sources = &sources
				if records%2 == 0 {
					spec.ClusterSizes = append(make([]float64, sources-1), 1)
				}
				plan, err := NewPlan(spec, 1)
				if err != nil || len(plan.entity) != records {
					t.Fatalf("%s, %d records in %d sources: %v", domain, records, sources, err)
				}
				for i := range sources {
					if plan.starts[i] == plan.starts[i+1] {
						t.Fatalf("%s, %d records: source %d of %d is empty", domain, records, i, sources)
					}
				}
			}
		}
	}
}

func TestPresetsHaveThePapersCounts(t *testing.T) {
	for name, want := range map[string][3]int{
		"P1": {5_000_000, 3_500_840, 3_331_384},
		"P2": {10_000_000, 6_625_848, 14_995_973},
		"M1": {19_375, 10_000, 16_250},
		"M3": {19_375_000, 10_000_000, 16_250_000},
		"G1": {3054, 819, 4391},
	} {
		_, sh, err := Spec{Preset: name}.resolve()
		if err != nil {
			t.Fatal(err)
		}
		counts, _ := sh.countsForRecords(sh.records)
		got := [3]int{recordsOf(counts), sum(counts)}
		for i, n := range counts {
			got[2] += n * i * (i + 1) / 2
		}
		if got != want {
			t.Errorf("%s: records, entities and pairs are %v, want %v", name, got, want)
		}
	}
}

func TestOverlapAndDuplicates(t *testing.T) {
	for _, duplicates := range []float64{0, 0.25} {
		spec := sized("persons", 8000)
		spec.Overlap, spec.Duplicates = new(0.8), &duplicates
		entities, shared, repeats := stream(t, spec).byEntity(), 0, 0
		for _, rows := range entities {
			sources := map[string]bool{}
			for _, row := range rows {
				sources[row[0]] = true
			}
			shared += min(1, len(sources)-1)
			repeats += len(rows) - len(sources)
		}
		if overlap := float64(shared) / float64(len(entities)); math.Abs(overlap-0.8) > 0.002 || repeats != int(8000*duplicates) {
			t.Errorf("duplicates %v: overlap %v and %d repeats", duplicates, overlap, repeats)
		}
	}
}

func TestOrderDoesNotGiveTheTruthAway(t *testing.T) {
	spec := sized("persons", 10000)
	spec.Sources, spec.Overlap = new(2), new(1.0)
	var first, second []float64
	for _, rows := range stream(t, spec).byEntity() {
		a, _ := strconv.Atoi(rows[0][1][1:])
		b, _ := strconv.Atoi(rows[1][1][1:])
		first, second = append(first, float64(a)), append(second, float64(b))
	}
	if r := stat.Correlation(first, second, nil); math.Abs(r) > 0.05 {
		t.Errorf("the ids of an entity's records correlate at %v", r)
	}
}
