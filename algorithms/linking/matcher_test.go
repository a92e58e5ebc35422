package linking

import (
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/algorithms/blocking"
	"github.com/erlab-go/erlab/datasets/records"
)

func TestABadSpecIsRefusedByItsKey(t *testing.T) {
	table := tableOf(t, "title,lat", "a,1,x,1")
	for want, spec := range map[string]Spec{
		`compare[0].columns: no column "titel"; did you mean "title"?`: {Compare: []Term{compare("exact", "titel", "")}},
		`compare[0].measure: unknown measure "trigrams"; did you mean`: {Compare: []Term{compare("trigrams", "title", "")}},
		`compare[0].columns: measure geo reads exactly 2, not 1`:       {Compare: []Term{compare("geo", "lat", "")}},
		`compare[0].q: needs tokens: grams`:                            {Compare: []Term{compare("dice", "title", `{"q":2}`)}},
		`unknown field "km"`:                                           {Compare: []Term{compare("exact", "title", `{"km":2}`)}},
		`blocking[0].length: must be at least 1`:                       {Blocking: []blocking.Spec{block("prefix", "title", "")}},
		`blocking[0].columns: method none reads no columns`:            {Blocking: []blocking.Spec{block("none", "title", "")}},
	} {
		if _, err := NewMatcher(table, spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCoordinatesGateAndWarn(t *testing.T) {
	table := tableOf(t, "name,lat,lon", "a,1,x,0,179.99", "a,2,x,0,-179.99", "a,3,x,1,179.99", "a,4,x,5,", "a,5,y,95,0", "a,6,z,north,0")
	gate := compare("geo", "lat lon", `{"max_km":50}`)
	gate.Weight = new(0.0)
	m := matcherOf(t, table, Spec{Blocking: []blocking.Spec{block("none", "", "")}, Compare: []Term{compare("exact", "name", ""), gate}})
	want := []records.Link{{A: 0, B: 1, Sim: records.One}, {A: 0, B: 3, Sim: records.One}, {A: 1, B: 3, Sim: records.One}, {A: 2, B: 3, Sim: records.One}}
	if got := must(m.Links(t.Context(), records.One, 0)).Links; !slices.Equal(got, want) {
		t.Errorf("links %v", got)
	}
	if got := m.Warnings(); !slices.Equal(got, []string{
		`compare[1]: 1 record has coordinates out of range, which are used as given: "95, 0" in record 5 of source a`,
		`compare[1]: 1 record has a value that geo cannot read, which counts as missing: "north, 0" in record 6 of source a`,
	}) {
		t.Errorf("warnings %q", got)
	}
}

func TestDependenceNamesWhatGoesByTheCorpus(t *testing.T) {
	for want, spec := range map[string]Spec{
		"":      {Blocking: []blocking.Spec{block("minhash", "a", "")}, Compare: []Term{compare("trigram", "a", "")}},
		"token": {Blocking: []blocking.Spec{block("token", "a", "")}},
		"tfidf": {Compare: []Term{compare("tfidf", "a", "")}},
	} {
		if got := spec.Dependence(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
