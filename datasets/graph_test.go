package datasets

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/datasets/records"
)

const graphPrefixes = "@prefix : <x:/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"

func writeGraph(t *testing.T, name, text string) string {
	t.Helper()
	if !strings.HasSuffix(name, ".rdf") {
		text = graphPrefixes + text
	}
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func loadGraph(t *testing.T, spec Spec, text string) *Dataset {
	t.Helper()
	spec.Files = append(spec.Files, FileSpec{Path: writeGraph(t, "g.trig", text)})
	d, err := Load(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func graphRows(table *records.Table) (rows []string) {
	for r := range int32(table.Len()) {
		row := table.SourceName(r) + " " + table.ID(r)
		for _, column := range table.Columns {
			row += fmt.Sprintf(" %s=%s", column.Name, column.Value(r))
		}
		rows = append(rows, row)
	}
	return rows
}

func TestGraphAsTable(t *testing.T) {
	const text = `:b a :Person ; :name "Bo", "Bob"@en, "--" ; :from "two" . :p a :Paper ; :by :b .
		:n { :a a :Person ; :label "Al" ; :from "one" ; :knows :b, [ :name "Cy" ] }`
	person := []string{"Person"}
	for _, c := range []struct {
		spec Spec
		want []string
	}{
		{Spec{RDF: &GraphSpec{Type: person}, Missing: []string{"--"}, Source: "from", Ignore: []string{"type", "x:/label"}},
			[]string{"one x:/a knows=x:/b name=", "two x:/b knows= name=Bo|Bob"}},
		{Spec{RDF: &GraphSpec{Type: person, Graphs: true, Columns: map[string][]string{"who": {"name", "label"}}}},
			[]string{"g x:/b who=--|Bo|Bob", "x:/n x:/a who=Al"}},
	} {
		if got := graphRows(loadGraph(t, c.spec, text).Table); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestTruthNeverReachesTheGraph(t *testing.T) {
	const plain = `:a a :P ; :name "x" . :b a :P ; :knows :a . :c a :P . :d a :P .`
	want := loadGraph(t, Spec{}, plain)
	for _, c := range []struct {
		truth, triples string
		entities       []int32
	}{
		{"sameAs", ":a owl:sameAs :c . :a owl:differentFrom :b .", []int32{0, 1, 0, 2}},
		{"sameAs", ":a owl:sameAs :hub . :hub owl:sameAs :b .", []int32{0, 0, 1, 2}},
		{"entity", ":a :entity 7 . :b :entity 8 . :d :entity 7 .", []int32{0, 1, -1, 0}},
		{"person", ":a :person :e . :b :person :e . :e :mention :a, :b .", []int32{0, 0, -1, -1}},
		{"", ":a owl:sameAs :c .", nil},
	} {
		got := loadGraph(t, Spec{Truth: c.truth}, c.triples+plain)
		if c.truth != "" && !slices.Equal(got.Truth.Entity, c.entities) {
			t.Errorf("%s: entities %v", c.triples, got.Truth.Entity)
		}
		if !reflect.DeepEqual(got.Graph, want.Graph) || !reflect.DeepEqual(got.Table, want.Table) {
			t.Errorf("%s: the graph or table differs from that without a truth: %+v", c.triples, got.Graph)
		}
	}
}

func TestGraphIgnoresTheOrderOfTriples(t *testing.T) {
	lines := []string{`:b a :P .`, `:z :by :b .`, `:a a :P .`, `_:y :by :a .`, `:a :name "n" .`, `:z :title "m" .`, `:a :name "n" .`}
	first := loadGraph(t, Spec{}, strings.Join(lines, "\n"))
	slices.Reverse(lines)
	second := loadGraph(t, Spec{}, strings.Join(lines, "\n"))
	if !reflect.DeepEqual(first, second) || first.Graph.Nodes != 5 || len(first.Graph.Attributes) != 2 {
		t.Errorf("got %+v and %+v", first.Graph, second.Graph)
	}
}

func TestBlankNodesBelongToTheirFile(t *testing.T) {
	d := loadGraph(t, Spec{Files: []FileSpec{{Path: writeGraph(t, "h.ttl", "_:n a :P . :a a :P .")}}}, "_:n a :P . :a a :P .")
	if want := []string{"g _:n type=x:/P", "g x:/a type=x:/P", "h _:n@2 type=x:/P"}; !slices.Equal(graphRows(d.Table), want) || len(d.Warnings) != 1 {
		t.Errorf("got %q, %q", graphRows(d.Table), d.Warnings)
	}
}

func TestIdentitiesAsGoldAndLinks(t *testing.T) {
	cell := func(a, b, relation, measure string) string {
		return fmt.Sprintf(`<Cell><entity1 resource="x:/%s"/><entity2 resource="x:/%s"/><relation>%s</relation><measure>%s</measure></Cell>`, a, b, relation, measure)
	}
	for path, want := range map[string][]records.Link{
		writeGraph(t, "same.ttl", ":c owl:sameAs :hub . :far owl:sameAs :hub, :a ."):                                                              {{A: 0, B: 2, Sim: records.One}},
		writeGraph(t, "reference.rdf", "<Alignment>"+cell("c", "a", "=", "0.5")+cell("a", "b", "%", "1")+cell("P", "Q", "=", "1")+"</Alignment>"): {{A: 0, B: 2, Sim: 500_000}},
	} {
		d := loadGraph(t, Spec{Gold: &GoldSpec{File: path}}, ":a a :P . :b a :P . :c a :P .")
		if !slices.Equal(d.Truth.Entity, []int32{0, 1, 0}) || d.Truth.Judged != nil || len(d.Warnings) == 0 {
			t.Errorf("%s: truth %+v, warnings %q", path, d.Truth, d.Warnings)
		}
		links, err := ReadLinks(LinksSpec{File: path}, d.Table)
		if err != nil || !slices.Equal(links.Links, want) || links.Weighted != (want[0].Sim < records.One) {
			t.Errorf("%s: links %+v, %v", path, links, err)
		}
	}
}

func TestGraphFaults(t *testing.T) {
	good := []FileSpec{{Path: writeGraph(t, "g.ttl", `:a a :Person ; :name "x", "y" . :p a :Paper .`)}}
	person := &GraphSpec{Type: []string{"Person"}}
	gold := func(text string) *GoldSpec { return &GoldSpec{File: writeGraph(t, "gold.ttl", text)} }
	for want, spec := range map[string]Spec{
		`bad.ttl:3: the prefix "y:" is not declared`:             {Files: []FileSpec{{Path: writeGraph(t, "bad.ttl", "\n:a y:p 1 .")}}},
		"rdf.type: say which type the records have":              {Files: good},
		`no type "Persn" in the graph; did you mean "Person"?`:   {Files: good, RDF: &GraphSpec{Type: []string{"Persn"}}},
		`dataset.truth: no predicate "entity"`:                   {Files: good, RDF: person, Truth: "entity"},
		"<x:/a> has two sources":                                 {Files: good, RDF: person, Source: "name"},
		"a record's id is its IRI":                               {Files: good, RDF: person, ID: "name"},
		"cannot mix them with tables":                            {Files: append(good[:1:1], FileSpec{Path: "a.csv"})},
		"gold.ttl:2: no pair joins two records":                  {Files: good, RDF: person, Gold: gold(":u owl:sameAs :v .")},
		"gold.ttl: none of the 1 triples is owl:sameAs":          {Files: good, RDF: person, Gold: gold(":u :is :v .")},
		"gold.ttl:2: the object of owl:sameAs is a literal, but": {Files: good, RDF: person, Gold: gold(":u owl:sameAs 'v' .")},
	} {
		if _, err := Load(t.Context(), spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
