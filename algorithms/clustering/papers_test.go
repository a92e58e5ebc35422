package clustering

import (
	"reflect"
	"testing"
)

// Nentwig, Table 5.1. The paper only draws the 12 links; these follow its text.
func TestTable51(t *testing.T) {
	table := tableOf([]string{"label", "type", "lat", "lon"}, parseRows(`
		nytimes;0;Lake Louise (Canada);;51.42;-116.23
		geonames;1;Lake Louise;BodyOfWater;51.41;-116.23
		dbpedia;2;Lake Louise, Alberta;Settlement;;
		freebase;3;lake louise alberta;Settlement;51.43;-116.16
		dbpedia;4;Lake Louise (Alberta);BodyOfWater;51.41;-116.23
		freebase;5;lake louise;BodyOfWater;51.41;-116.23
		nytimes;6;Mystic (Conn);;41.35;-71.97
		freebase;7;N17632379615920;;41.35;-71.97
		geonames;8;Mystic;Settlement;41.35;-71.97
		geonames;9;Black Hill;Mountain;53.54;-1.89
		dbpedia;10;Black Hill;Mountain;53.53;-1.88
		linkedgeodata;11;Black Hill;Mountain;53.96;-1.85
		linkedgeodata;12;Black Hill;Mountain;54.69;-2.15
		nytimes;13;katmandu (nepal);;27.72;85.32
		geonames;14;Kathmandu;Settlement;27.7;85.32
		dbpedia;15;Kathmandu;Settlement;27.7;85.33
		freebase;16;Kathmandu;Settlement;27.7;85.37`))
	in := matched(t, table, `{"blocking": [{"method": "prefix", "columns": ["label"], "settings": {"length": 1}}],
		"compare": [{"measure": "trigram", "columns": ["label"]}, {"measure": "geo", "columns": ["lat", "lon"]}]}`, 0)
	given := linksOf(table, "0 1, 0 2, 2 3, 4 5, 6 7, 6 8, 9 10, 9 11, 9 12, 13 14, 13 15, 13 16")
	in.Links = must(in.Matcher.Weigh(t.Context(), given, 0)).Links
	result := run(t, "holistic", in, `{"split": 0.6, "merge": 0.8, "types": {"column": "type"}}`)

	// The paper counts six clusters and 17 pairs: with record 7 alone, and without record 12, which preprocessing drops.
	if got, want := show(table, result.Clustering), "10 9 11 | 15 16 14 13 | 2 3 | 4 5 1 0 | 7 | 8 6 | 12"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if want := []Count{{"links_dropped", 3}, {"links_new", 17 - 9}}; !reflect.DeepEqual(result.Counts, want) {
		t.Errorf("got %v, want %v", result.Counts, want)
	}
	for i, want := range []Phase{
		{Name: "prepare", Sizes: []SizeCount{{1, 1}, {2, 1}, {3, 2}, {4, 2}}},
		{Name: "decompose", Sizes: []SizeCount{{1, 2}, {2, 4}, {3, 1}, {4, 1}}},
		{Name: "merge", Sizes: []SizeCount{{1, 2}, {2, 2}, {3, 1}, {4, 2}}},
	} {
		if want.Seconds = result.Phases[i].Seconds; !reflect.DeepEqual(result.Phases[i], want) {
			t.Errorf("got %v, want %v", result.Phases[i], want)
		}
	}
}

// Nentwig, Table 9.1. Blocking on the surname loses c2 and d2, and merging finds them again.
func TestTable91(t *testing.T) {
	table := tableOf([]string{"name", "surname", "suburb", "postcode"}, parseRows(`
		A;a0;Bertha;Watkins;Wilmington;28282
		B;b0;Bertha;Watkins;Wilmington;2822
		C;c0;Brtha;Watkins;Wilmington;28222
		D;d0;Bertha;Watkens;Winington;28223
		A;a1;Bernie;Watkins;Wilmsor;28572
		B;b1;Bernie;Watkns;Winstom;2787z
		C;c1;Bernii;Wakens;Windsor;28571
		A;a2;ge0rge;Walker;Winston salem;271o6
		B;b2;Gerge;Waker;Winston salem;27106
		C;c2;George;Alker;Winstons;27106
		D;d2;Geoahge;Alker;Winston;271oo
		A;a3;Gerald;Waker;Winston Salem;27707
		B;b3;Gera1d;Walker;Winston Salem;27707
		D;d4;Larry;Walker;salem;28090`))
	in := matched(t, table, `{"blocking": [{"method": "prefix", "columns": ["surname"], "settings": {"length": 2}}],
		"compare": [{"measure": "levenshtein", "columns": ["name"]}, {"measure": "levenshtein", "columns": ["surname"]},
			{"measure": "levenshtein", "columns": ["suburb"]}, {"measure": "levenshtein", "columns": ["postcode"]}]}`, 0.4)
	const options = `{"split": 0.55, "merge": 0.65, "merge_blocking": [{"method": "prefix", "columns": ["name"], "settings": {"length": 2}}]}`
	for name, want := range map[string]string{
		"components":  "a0 a1 a2 a3 b0 b1 b2 b3 c0 c1 d0 d4 | c2 d2",
		"split":       "a0 b0 c0 d0 | a1 b1 c1 | a2 b2 | a3 b3 | c2 d2 | d4",
		"split-merge": "a0 b0 c0 d0 | a1 b1 c1 | a2 b2 c2 d2 | a3 b3 | d4",
	} {
		if got := show(table, run(t, name, in, options).Clustering); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}
