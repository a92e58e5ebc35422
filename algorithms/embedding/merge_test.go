package embedding

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/algorithms/blocking"
	"github.com/erlab-go/erlab/datasets/records"
)

// tableOf makes a table of lines whose cells end at ";". The first line names
// the columns.
func tableOf(t testing.TB, lines ...string) *records.Table {
	builder := records.NewBuilder(strings.Split(lines[0], ";")...)
	for i, line := range lines[1:] {
		builder.Add("s", fmt.Sprintf("%03d", i), strings.Split(line, ";")...)
	}
	table, _, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func defaults(predicates []Predicate, similar ...Similar) Settings {
	var s Settings
	s.Defaults()
	s.Predicates, s.Similar = predicates, similar
	return s
}

// edgesOf lists the merged graph's edges, with literals by their text.
func edgesOf(t *testing.T, graph *records.Graph, s Settings) []string {
	t.Helper()
	roles, err := assignRoles(graph.Predicates, s)
	if err != nil {
		t.Fatal(err)
	}
	m := merge(graph, roles)
	for _, rule := range s.Similar {
		if _, err := m.joinSimilar(t.Context(), rule, 1); err != nil {
			t.Fatal(err)
		}
	}
	names := map[int32]string{}
	for node := range graph.Nodes {
		names[node] = fmt.Sprint(node)
	}
	for _, predicate := range graph.Predicates {
		literals, _ := m.literals(predicate)
		for _, l := range literals {
			names[l.node] = predicate[:1] + ":" + l.text
		}
	}
	m.dropRepeats()
	var lines []string
	for _, e := range m.edges {
		lines = append(lines, fmt.Sprintf("%s ~ %s %.2f", min(names[e.a], names[e.b]), max(names[e.a], names[e.b]), e.weight))
	}
	slices.Sort(lines)
	return lines
}

func TestMerging(t *testing.T) {
	byInitial := []blocking.Spec{{Method: "prefix", Columns: []string{"value"}, Settings: []byte(`{"length":1}`)}}
	for name, c := range map[string]struct {
		lines    []string
		settings Settings
		want     []string
	}{
		"equal literals merge under one predicate only": {
			[]string{"name;city", "Paris;", "PARIS;Paris"}, defaults([]Predicate{{Name: []string{"name"}, Weight: new(10.0)}}),
			[]string{"0 ~ n:paris 10.00", "1 ~ c:paris 1.00", "1 ~ n:paris 10.00"},
		},
		"split, of, and weight 0": {
			[]string{"paper;title;x", "p;On Joins;1", "p;On Joins;2"},
			defaults([]Predicate{{Name: []string{"title"}, Split: "words", Of: "paper"}, {Name: []string{"x"}, Weight: new(0.0)}}),
			[]string{"0 ~ p:p 1.00", "1 ~ p:p 1.00", "p:p ~ t:joins 1.00", "p:p ~ t:on 1.00"},
		},
		"near texts": {
			[]string{"name", "jansz", "jansx", "jaxxx"}, defaults(nil, Similar{Predicate: "name", Blocking: byInitial}),
			[]string{"0 ~ n:jansz 1.00", "1 ~ n:jansx 1.00", "2 ~ n:jaxxx 1.00", "n:jansx ~ n:jansz 0.80"},
		},
		"across predicates": {
			[]string{"a;b", "jansz;", "jansx;", ";jansz"}, defaults(nil, Similar{Predicate: "a", To: "b", Weight: new(2.0), Blocking: byInitial}),
			[]string{"0 ~ a:jansz 1.00", "1 ~ a:jansx 1.00", "2 ~ b:jansz 1.00", "a:jansx ~ b:jansz 1.60", "a:jansz ~ b:jansz 2.00"},
		},
	} {
		if got := edgesOf(t, GraphOf(tableOf(t, c.lines...)), c.settings); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestDatesByOffsetAndDirection(t *testing.T) {
	graph := GraphOf(tableOf(t, "born;christened", "1645-12-30;27/12/1645", ";02/01/1646", ";04/01/1646", ";06/01/1646", ";31/02/1646"))
	after := []string{"b:1645 12 30 ~ c:02 01 1646 1.00", "b:1645 12 30 ~ c:04 01 1646 0.50"}
	before := []string{"b:1645 12 30 ~ c:27 12 1645 1.00"}
	for direction, want := range map[string][]string{"after": after, "before": before, "either": slices.Concat(after, before)} {
		rule := Similar{Predicate: "born", To: "christened", Measure: "date", Offset: 3, Days: 3, Direction: direction, Order: "dmy"}
		got := slices.DeleteFunc(edgesOf(t, graph, defaults(nil, rule)), func(line string) bool { return line[0] != 'b' })
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q", direction, got)
		}
	}
	if _, ok := parseDay("02/01/1646", ""); ok {
		t.Error("the order of day and month was guessed")
	}
}

func TestIRIsMatchByTheirLastPart(t *testing.T) {
	var literals records.TextsBuilder
	literals.Add("ann")
	graph := &records.Graph{
		Nodes: 3, Literals: literals.Texts(),
		Predicates: []string{"http://www.w3.org/1999/02/22-rdf-syntax-ns#type", "x:/a/name", "x:/b#name", "x:knows"},
		Relations:  []records.Triple{{Subject: 0, Predicate: 0, Object: 2}, {Subject: 0, Predicate: 3, Object: 1}, {Subject: 1, Predicate: 3, Object: 0}},
		Attributes: []records.Triple{{Subject: 0, Predicate: 1}, {Subject: 1, Predicate: 2}},
	}
	s := defaults([]Predicate{{Name: []string{"name"}, Weight: new(3.0)}})
	if got := edgesOf(t, graph, s); !slices.Equal(got, []string{"0 ~ 1 1.00", "0 ~ x:ann 3.00", "1 ~ x:ann 3.00"}) {
		t.Errorf("got %q", got)
	}
	if roles, _ := assignRoles(graph.Predicates, s); merge(graph, roles).nodes != 4 {
		t.Error("the two names are not one node")
	}
}

func TestSettingsThatDoNotFitTheGraph(t *testing.T) {
	graph := GraphOf(tableOf(t, "name;city", "a;b"))
	name := []string{"name"}
	for want, s := range map[string]Settings{
		`predicates[0].name: no predicate or column "nmae"; did you mean "name"?`: defaults([]Predicate{{Name: []string{"nmae"}}}),
		"predicates[1].name: name is listed twice":                                defaults([]Predicate{{Name: name}, {Name: name}}),
		"predicates[0].of: a predicate cannot belong to itself":                   defaults([]Predicate{{Name: name, Of: "name"}}),
		`similar[0].to: no predicate or column "town"`:                            defaults(nil, Similar{Predicate: "name", To: "town"}),
		`similar[0].predicate: "name" has no literals`:                            defaults([]Predicate{{Name: name, Weight: new(0.0)}}, Similar{Predicate: "name"}),
		"predicates: the graph has no edge":                                       defaults([]Predicate{{Name: []string{"name", "city"}, Weight: new(0.0)}}),
		"alpha, epsilon":                                                          {},
	} {
		if _, err := Embed(t.Context(), graph, 1, s, 1); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
