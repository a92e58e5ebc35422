package fusion_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/algorithms/fusion"
	"github.com/erlab-go/erlab/datasets/records"
)

func places(t *testing.T) *records.Table {
	b := records.NewBuilder("name", "kind", "note", "lat", "lon", "empty")
	b.Add("a", "1", "Évora", "town", "éé", "38.57111", "", "")
	b.Add("b", "1", "Evora", "city", "abc", "38.5", "-7.91", "")
	b.Add("c", "1", "Evora", "", "", "38.57", "-7.9", "")
	table, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestFuse(t *testing.T) {
	for name, test := range map[string]struct {
		options fusion.Options
		want    []int32
	}{
		"most frequent, longest, least": {fusion.Options{}, []int32{1, 1, 1, 0, 1, -1}},
		"coordinates from one record":   {fusion.Options{Together: []string{"lat", "lon"}}, []int32{1, 1, 1, 2, 2, -1}},
		"preferred sources that have a value": {
			fusion.Options{Prefer: []string{"c", "a"}}, []int32{2, 0, 0, 2, 2, -1},
		},
	} {
		f, err := fusion.New(places(t), test.options)
		if err != nil {
			t.Fatal(err)
		}
		if got := f.Fuse([]int32{0, 1, 2}); !slices.Equal(got, test.want) {
			t.Errorf("%s: origins %v, want %v", name, got, test.want)
		}
	}
}

func TestUnknownNamesAreRefused(t *testing.T) {
	for want, options := range map[string]fusion.Options{
		`no source "d"`:       {Prefer: []string{"d"}},
		`did you mean "lon"?`: {Together: []string{"lat", "long"}},
	} {
		if _, err := fusion.New(places(t), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
