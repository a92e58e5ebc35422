package generators

import (
	"math"
	"slices"
	"testing"

	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
)

func TestTruthLinkShapes(t *testing.T) {
	d := customers(t, 7)
	d.Truth = datasets.NewTruth([]int32{5, 1, 5, -1, 5, -1, 1})
	for shape, want := range map[string][][2]int32{
		"star":  {{0, 2}, {0, 4}, {1, 6}},
		"chain": {{0, 2}, {1, 6}, {2, 4}},
		"all":   {{0, 2}, {0, 4}, {1, 6}, {2, 4}},
	} {
		got, err := TruthLinks{FromTruth: shape}.Make(d, 1)
		if err != nil || !slices.EqualFunc(got, want, func(l records.Link, p [2]int32) bool { return l == records.NewLink(p[0], p[1], records.One) }) {
			t.Errorf("%s: got %v, %v", shape, got, err)
		}
	}
}

func TestDroppedAndWrongLinks(t *testing.T) {
	made, err := Generate(t.Context(), Spec{Preset: "M1"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	links, err := TruthLinks{FromTruth: "all", Drop: 0.3, Wrong: 0.1}.Make(made.Dataset, 1)
	if err != nil {
		t.Fatal(err)
	}
	wrong := 0
	for i, l := range links {
		if made.Truth.Entity[l.A] != made.Truth.Entity[l.B] {
			wrong++
		}
		if made.Table.Source[l.A] == made.Table.Source[l.B] || i > 0 && records.CompareLinks(links[i-1], l) >= 0 {
			t.Fatalf("%v is within a source, repeated or out of order", l)
		}
	}
	if kept := float64(len(links)-wrong) / 16250; wrong != 1625 || math.Abs(kept-0.7) > 0.015 {
		t.Errorf("%d wrong links, and %v of the true ones", wrong, kept)
	}
}

func TestTruthLinksRefuse(t *testing.T) {
	d := customers(t, 3)
	if _, err := (TruthLinks{FromTruth: "star"}).Make(d, 1); err == nil {
		t.Error("made links without truth")
	}
	d.Truth = datasets.NewTruth([]int32{0, 0, 0})
	for _, spec := range []TruthLinks{{FromTruth: "ring"}, {FromTruth: "all", Drop: 2}, {FromTruth: "all", Wrong: 1}} {
		if _, err := spec.Make(d, 1); err == nil {
			t.Errorf("%+v passes", spec)
		}
	}
}
