package blocking

import (
	"fmt"
	"slices"
	"testing"

	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/datasets/records"
)

func TestNearestVectors(t *testing.T) {
	builder := records.NewBuilder("v")
	// By angle, a2 is nearest to a1; by distance, b1 would be.
	for _, row := range [][2]string{{"a1", "1 0"}, {"a2", "50 1"}, {"a3", ""}, {"b1", "1 0.3"}, {"b2", "-0.1 1"}} {
		builder.Add(row[0][:1], row[0], row[1])
	}
	table, _, _ := builder.Build()
	for duplicateFree, want := range map[bool][]string{false: {"a1 a2", "a2 b1", "b1 b2"}, true: {"a1 b1", "a2 b1", "a2 b2"}} {
		table.DuplicateFree = duplicateFree
		keys, err := Spec{Method: "nearest", Columns: []string{"v"}, Settings: []byte(`{"k":1}`)}.Keys(&text.Fields{Table: table}, 1)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for a := range int32(table.Len()) {
			for b := a + 1; int(b) < table.Len(); b++ {
				if keys.First(a, b) >= 0 {
					got = append(got, fmt.Sprint(table.ID(a), " ", table.ID(b)))
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("duplicate_free %v: got %q", duplicateFree, got)
		}
	}
}
