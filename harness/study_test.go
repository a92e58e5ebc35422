package harness_test

import (
	"strings"
	"testing"

	"github.com/erlab-go/erlab/harness"
)

func TestSweeps(t *testing.T) {
	for name, c := range map[string]struct {
		study, columns, want string
		sets                 []string
	}{
		"ranges are exact": {
			study:   townStudy + "algorithm: clip\nsweep: {threshold: {from: 0.3, to: 0.5, step: 0.05}}",
			columns: "threshold", want: "0.3, 0.35, 0.4, 0.45, 0.5",
		},
		"an axis repeats only what it changes": {
			study:   townStudy + "threshold: 0.5\noptions: {split: $s}\nsweep: {algorithm: [clip, pivot, split, max-both], seed: [1, 2], s: [0.6, 0.9], source_order: [[c], [b, a]]}",
			columns: "algorithm seed s source_order",
			want:    "clip - - -, pivot 1 - -, pivot 2 - -, split - 0.6 -, split - 0.9 -, max-both - - c>a>b, max-both - - b>a>c",
		},
		"blocks are read whole or by field": {
			study: strings.Replace(townStudy, "[{method: prefix, columns: [name], length: 1}]", "$b", 1) +
				"threshold: $b.length\nalgorithm: clip\nsweep: {b: [{name: short, method: prefix, columns: [name], length: 1}]}",
			columns: "b threshold candidates", want: "short 1 10",
		},
		"axes refer to axes, and lists are spliced": {
			study: strings.Replace(townStudy, "[name], length: 1", "[$c], length: 5", 1) +
				"threshold: 0.5\nalgorithm: clip\nsweep: {c: [[name], [country, $n]], n: [name]}",
			columns: "c n candidates", want: "name - 5, country+$n name 11",
		},
		"a variant has its own options": {
			study:   townStudy + "threshold: 0.5\nalgorithm: [split, {name: strict, use: split, options: {split: 1}}]",
			columns: "algorithm clusters", want: "split 4, strict 6",
		},
		"cases replace keys and merge sweeps": {
			study:   townStudy + "sweep: {algorithm: [clip, center], threshold: [0.5, 0.6]}\ncases:\n- {name: x, threshold: 0.9}\n- {name: y, algorithm: greedy, sweep: {threshold: [0.7]}}",
			columns: "case algorithm threshold", want: "x clip 0.9, x center 0.9, y greedy 0.7",
		},
		"--set replaces an axis, and reaches into lists": {
			study:   townStudy + "algorithm: clip\nsweep: {threshold: [0.5, 0.6]}",
			sets:    []string{"threshold=0.70", "blocking[0].length=5", "algorithm=[center, links]"},
			columns: "algorithm threshold candidates clusters", want: "center 0.7 5 4, links 0.7 5 -",
		},
		"--set wins over a case": {
			study: townStudy + "algorithm: clip\ncases: [{name: x, threshold: 0.9}]",
			sets:  []string{"threshold=0.2"}, columns: "threshold", want: "0.2",
		},
		"--set keeps some cases": {
			study: townStudy + "algorithm: clip\ncases: [{name: x, threshold: 0.9}, {name: y, threshold: 0.3}]",
			sets:  []string{"case=y"}, columns: "case threshold", want: "y 0.3",
		},
		"null drops the truth": {
			study: townStudy + "algorithm: clip\nthreshold: 0.5",
			sets:  []string{"dataset.truth=null"}, columns: "clusters f1", want: "4 -",
		},
		"scores follow an axis": {
			study:   townStudy + "algorithm: clip\nthreshold: 0.5\nscores: {min_cluster_size: $m}\nsweep: {m: [1, 3]}",
			columns: "m cluster_f1", want: "1 0.500000, 3 1.000000",
		},
		"the seed drives a random merge_blocking": {
			study:   townStudy + "threshold: 0.5\noptions: {merge_blocking: {method: minhash, columns: name}}\nsweep: {algorithm: [clip, split-merge], seed: [1, 2]}",
			columns: "algorithm seed", want: "clip -, split-merge 1, split-merge 2",
		},
		"all orders": {
			study:   townStudy + "threshold: 0.5\nalgorithm: incremental\nsweep: {source_order: all}",
			columns: "source_order", want: "a>b>c, a>c>b, b>a>c, b>c>a, c>a>b, c>b>a",
		},
		"a gate follows the threshold": {
			study:   townStudy + "algorithm: links\nsweep: {threshold: [0.1, 0.8]}",
			sets:    []string{"compare=[{measure: exact, columns: [country]}, {measure: levenshtein, columns: [name], weight: 0, min: $threshold}]"},
			columns: "threshold links", want: "0.1 5, 0.8 2",
		},
	} {
		t.Run(name, func(t *testing.T) {
			run, err := newFolder(t).try(c.study, c.sets...)
			if err != nil {
				t.Fatal(err)
			}
			wantCells(t, run.Results, c.columns, c.want)
		})
	}
}

func TestBadStudiesNameTheirLine(t *testing.T) {
	const ok = townStudy + "threshold: 0.5\n"
	for study, want := range map[string]string{
		townStudy + "treshold: 0.5":                                  `study.yaml:4: unknown key "treshold"; did you mean "threshold"?`,
		townStudy + "threshold: 50":                                  "study.yaml:4: threshold: must be from 0 to 1",
		townStudy + "algorithm: clip":                                `needs a "threshold"`,
		strings.Replace(ok, "[name]}]\nthr", "[nmae]}]\nthr", 1):     `study.yaml:3: compare[0].columns: no column "nmae" in towns.csv; did you mean "name"?`,
		strings.Replace(ok, "[name]}]\nthr", "[entity]}]\nthr", 1):   `no column "entity"`,
		strings.Replace(ok, "towns.csv", "gone.csv", 1):              "study.yaml:1: dataset.files.path: there is no file",
		strings.Replace(ok, "true", "false", 1) + "algorithm: clip":  "study.yaml:5: algorithm: clip needs sources without duplicates",
		strings.Replace(ok, "length: 1", "length: $n", 1):            "study.yaml:2: $n is not an axis",
		townStudy + "links: null":                                    `needs a "threshold"`,
		ok + "expect: [{metric: f1, equals: high}]":                  "study.yaml:5: expect.equals: want a number",
		ok + "options: {prefer: [z]}":                                `study.yaml:5: options.prefer: no source "z"`,
		ok + "algorithm: clpi":                                       `study.yaml:5: algorithm: unknown algorithm "clpi"; did you mean "clip"?`,
		ok + "sweep: {length: [1, 2]}":                               `study.yaml:5: sweep: the axis "length" is unused`,
		ok + "sweep: {threshold: [0.1]}":                             "study.yaml:4: threshold: is also an axis, on line 5",
		ok + "options: {split: $f1}\nsweep: {f1: [0.5]}":             `study.yaml:6: sweep.f1: an axis cannot be named like the result column "f1"`,
		ok + "options: {split: $a}\nsweep: {a: [$a]}":                "refers to itself",
		ok + "algorithm: clip\noptions: {splt: 0.5}":                 `study.yaml:6: options: unknown key "splt"; did you mean "split"?`,
		ok + "algorithm: clip\noptions: {split: high}":               "study.yaml:6: options.split: want a number",
		ok + "algorithm: {name: x, use: clip, options: {split: 1}}":  `options of clip: unknown key "split"`,
		ok + "source_order: [a, z]":                                  `study.yaml:5: source_order: no source "z"`,
		ok + "batches: {shares: [0.8, 0.8]}":                         "study.yaml:5: batches.shares: add up to 1.6",
		ok + "expect: [{metric: f2, at_least: 1}]":                   `study.yaml:5: expect: unknown metric "f2"`,
		ok + "expect: [{metric: f1, where: {size: 1}, at_least: 1}]": `"size" is not an axis`,
		ok + "expect: [{metric: f1}]":                                "needs one of equals",
		ok + "contenders: [{name: clip, clusters: x.csv}]":           `the name "clip" is taken`,
		ok + "max_comparisons: 3":                                    `the largest blocks are "t" with 5 records`,
		ok + "cases: [{name: a}, {name: a}]":                         `two cases are named "a"`,
		ok + "seed: {from: 1, to: 1e9}":                              "limit of 100000 trials",
		townStudy + "sweep: {threshold: [0.5, 0.50]}":                `has the value "0.5" twice`,
		townStudy + "sweep: {threshold: {from: 0, to: 1, step: 0}}":  "step must be above 0",
		townStudy + "sweep: {thresold: [0.5]}":                       `did you mean "threshold"?`,
	} {
		if _, err := newFolder(t).try(study); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", strings.TrimPrefix(study, townStudy), err, want)
		}
	}
}

func TestBadSets(t *testing.T) {
	for set, want := range map[string]string{
		"treshold=1": `did you mean "threshold"?`, "threshold": "want KEY=VALUE", "threshold=x": "--set: threshold: want a number",
		"compare[3].weight=1": "want an index from 0 to 0", "runner.kind=cloud": "--set: runner.kind: unknown value",
		"sweep.treshold=[0.1]": `the axis "treshold" is unused`, "case=x": "needs a study with cases",
	} {
		if _, err := harness.Parse("s.yaml", []byte(townStudy+"threshold: 0.5"), set); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", set, err, want)
		}
	}
}

func TestAllSaysWhatItLeftOutAndIdleSettingsWarn(t *testing.T) {
	run := newFolder(t).run(townStudy+"threshold: 0.5\noptions: {merge: 0.5}", "dataset.duplicate_free=false")
	wantMessage(t, run.Manifest.Notes, "left out greedy, clip")
	wantMessage(t, run.Manifest.Warnings, "options.merge changes no trial")
	if got := cells(run.Results, "algorithm"); strings.Contains(got, "clip") || !strings.Contains(got, "vote") {
		t.Errorf("algorithms: %s", got)
	}
}

func TestTheResolvedStudyGivesTheSameResults(t *testing.T) {
	f := newFolder(t)
	run := f.run(townStudy+"sweep: {algorithm: [clip, center]}\ncases: [{name: '007', threshold: 0.9}, {name: y, threshold: 0.3}]", "blocking[0].length=2")
	first := f.read("out/results.csv")
	if f.run(run.Manifest.Study); f.read("out/results.csv") != first {
		t.Errorf("other results from\n%s", run.Manifest.Study)
	}
}

func TestDryRunSharesStagesAndWritesNothing(t *testing.T) {
	f := newFolder(t)
	text := strings.Replace(townStudy, "length: 1", "length: $n", 1) + "sweep: {n: [1, 5], algorithm: [clip, center], threshold: [0.4, 0.5, 0.6]}"
	study, err := harness.Parse(f.path("s.yaml"), []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	p, err := study.DryRun(t.Context(), f.options)
	if err != nil || len(p.Trials.Rows) != 12 || len(p.Stages) != 3 || p.Stages[1].Trials != 6 || p.Comparisons != 15 {
		t.Errorf("preview %+v, %v", p, err)
	}
	if _, err := harness.Open(f.options.Out); err == nil {
		t.Error("a dry run wrote a run folder")
	}
}

func TestNoSettingIsIgnoredInSilence(t *testing.T) {
	f := newFolder(t)
	f.write("links.csv", "source1,id1,source2,id2,similarity\na,1,b,1,0.9\n")
	run := f.run(strings.Replace(townStudy, "length: 1", "length: $n", 1) + `links: links.csv
algorithm: clip
contenders: [{name: mine, clusters: links.csv}]
sweep: {n: [1, 2]}
threshold: 0.1
cases: [{name: x, threshold: 0.5}]
expect: [{metric: links, where: {algorithm: [clip, centre]}, equals: 1}]`)
	for _, want := range []string{
		":2: blocking: changes no trial", ":3: compare: changes no trial", ":6: the contender mine: changes no trial",
		":7: sweep.n: changes no trial", ":8: threshold: has no effect", `:10: expect: no trial has the algorithm "centre"`,
	} {
		wantMessage(t, run.Manifest.Warnings, want)
	}
	run = f.run(townStudy + "algorithm: clip\nthreshold: 0.5\ncases: [{name: given, links: links.csv}, {name: compared}]")
	if len(run.Manifest.Warnings) > 0 {
		t.Errorf("keys that one case reads get warnings: %q", run.Manifest.Warnings)
	}
}

func TestASweepComparesOnceAndCandidatesApart(t *testing.T) {
	f := newFolder(t)
	const text = townStudy + `contenders: [{name: mine, needs: candidates, command: [mine, "{links}", "{out}"]}]
algorithm: [mine, clip]`
	for thresholds, want := range map[string]int64{"[0, 0.5]": 10, "[0.4, 0.5]": 20} {
		study, err := harness.Parse(f.path("s.yaml"), []byte(text), "threshold="+thresholds)
		if err != nil {
			t.Fatal(err)
		}
		if p, err := study.DryRun(t.Context(), f.options); err != nil || p.Comparisons != want {
			t.Errorf("%s: %+v, %v", thresholds, p, err)
		}
	}
}

func TestTunePicksForEverySeedOnOneTable(t *testing.T) {
	run := newFolder(t).run(personStudy+"algorithm: clip\nthreshold: 0.5\ntune: {}\nsweep: {seed: [1, 2, 3]}", "dataset.generate.seed=7")
	scores := map[string]bool{}
	for row := range run.Results.Rows {
		scores[run.Results.Cell(row, "heldout_f1")] = true
	}
	if len(run.Manifest.Tables) != 1 || len(scores) != 3 || scores[""] {
		t.Errorf("%d tables, held-out scores %v", len(run.Manifest.Tables), scores)
	}
}

func TestUnpollutedCopiesAreAsTyped(t *testing.T) {
	f := newFolder(t)
	f.write("clean.csv", "born;amount\n01/02/2020;1,5\n13/02/2020;2,5\n")
	data, err := f.run("dataset: {files: [clean.csv], pollute: {pollution: 0}}\nlinks: {from_truth: star}\nalgorithm: components").Data(0)
	if err != nil {
		t.Fatal(err)
	}
	if born, amount := data.Table.Columns[0].Value(0), data.Table.Columns[1].Value(0); !strings.Contains(born, "/") || !strings.Contains(amount, ",") {
		t.Errorf("respelt as %s and %s", born, amount)
	}
}
