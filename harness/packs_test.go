package harness_test

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/erlab-go/erlab/algorithms/clustering"
	"github.com/erlab-go/erlab/harness"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/internal/pipeline/rows"
	"github.com/erlab-go/erlab/internal/sys/testenv/fakes3"
	"github.com/erlab-go/erlab/reports"
	"github.com/erlab-go/erlab/runners"
	"github.com/erlab-go/erlab/runners/bucket"
	"github.com/erlab-go/erlab/runners/local"
)

// inPacks runs a study as if its table were large.
func (f *folder) inPacks(text string, sets ...string) *runfolder.Run {
	f.t.Helper()
	study, err := harness.Parse(f.path("study.yaml"), []byte(text), sets...)
	if err != nil {
		f.t.Fatal(err)
	}
	options := f.options
	options.Out = f.path("packed")
	run, err := study.Run(rows.WithMostWhole(f.t.Context(), 5), options)
	if err != nil {
		f.t.Fatal(err)
	}
	return run
}

func packedAlgorithms(run *runfolder.Run) (names []string) {
	for _, t := range run.Manifest.Trials {
		if t.Packed && !slices.Contains(names, t.Uses) {
			names = append(names, t.Uses)
		}
	}
	return names
}

func (f *folder) wantSameFiles(names ...string) {
	f.t.Helper()
	for _, name := range names {
		whole, packed := strings.Split(f.read("out/"+name), "\n"), strings.Split(f.read("packed/"+name), "\n")
		if len(whole) != len(packed) || len(whole) < 3 {
			f.t.Fatalf("%s has %d lines whole, and %d in packs", name, len(whole), len(packed))
		}
		for i := range whole {
			if whole[i] != packed[i] {
				f.t.Fatalf("%s:\n%s\nwhole:    %s\nin packs: %s", name, whole[0], whole[i], packed[i])
			}
		}
	}
}

const packStudy = `dataset: {generate: {domain: persons, records: 3000, sources: 4}}
blocking: [{method: prefix, columns: [surname], length: 2}]
compare: [{measure: trigram, columns: [name, surname, suburb]}]
`

func TestEveryAlgorithmGivesTheSameBytesWholeAndInPacks(t *testing.T) {
	f := newFolder(t)
	study := packStudy + "tune: {by: [algorithm]}\nsweep: {algorithm: all, threshold: [0.55, 0.75]}\n"
	whole, packed := f.run(study), f.inPacks(study)
	f.wantSameFiles("results.csv", "clusters.csv", "source-pairs.csv")
	for _, a := range clustering.All() {
		if slices.Contains(packedAlgorithms(packed), a.Name) != a.Local {
			t.Errorf("%s is local: %t", a.Name, a.Local)
		}
	}
	if whole.Manifest.FormatVersion != 1 || packed.Manifest.FormatVersion != 2 {
		t.Errorf("versions %d and %d", whole.Manifest.FormatVersion, packed.Manifest.FormatVersion)
	}
	for row, trial := range whole.Manifest.Trials {
		if other := packed.Manifest.Trials[row]; !reflect.DeepEqual(trial.Phases, other.Phases) {
			t.Errorf("%s has the phases %v, and in packs %v", trial.Uses, trial.Phases, other.Phases)
		}
	}
}

func TestEveryWayOfLinkingGivesTheSameBytesInPacks(t *testing.T) {
	for name, sets := range map[string][]string{
		"several entries": {"blocking=[{method: prefix, columns: [surname], length: 3}, {method: exact, columns: [birth_date]}, {method: phonetic, columns: [name, suburb]}]"},
		"several keys":    {"blocking=[{method: minhash, columns: [name, surname]}]", "threshold=0.8"},
		"one block":       {"blocking=[{method: none}]", "threshold=0.8"},
		"gates":           {"compare=[{measure: jaro-winkler, columns: [name], min: $threshold}, {measure: levenshtein, columns: [surname]}, {measure: date, columns: [birth_date]}]", "threshold=[0.8, 0.9]"},
		"frequencies":     {"compare=[{measure: tfidf, columns: [name, surname]}, {measure: soft-tfidf, columns: [street]}, {measure: tfidf, tokens: grams, q: 3, list: ' ', columns: [suburb]}, {measure: exact, columns: [postcode]}]"},
		"cleaning":        {"clean={surname: [{pattern: '[a-mA-M]+'}]}", "threshold=0.85"},
		"dirty sources":   {"dataset.generate.duplicate_free=[s1]"},
		"link only":       {"dataset.generate.duplicates=0.1", "dataset.link_only=true", "algorithm=[links, center]"},
		"no links":        {"compare=[{measure: exact, columns: [street]}]", "blocking=[{method: exact, columns: [street, name, birth_date, suburb, surname, postcode]}]", "threshold=1"},
		"bibliography":    {"dataset.generate.domain=bibliography", "blocking=[{method: prefix, columns: [name], length: 3}]", "compare=[{measure: trigram, columns: [name]}]", "algorithm=[links, pivot]", "threshold=0.9"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFolder(t)
			study := packStudy + "threshold: 0.7\nalgorithm: [links, clip, star-2, split]\n"
			f.run(study, sets...)
			if packed := f.inPacks(study, sets...); len(packedAlgorithms(packed)) < 2 {
				t.Fatalf("in packs: %v; %v", packedAlgorithms(packed), packed.Manifest.Warnings)
			}
			f.wantSameFiles("results.csv", "clusters.csv")
		})
	}
}

// awkwardPersons writes a file with ids that need quotes, and with some records unlabelled.
func awkwardPersons(t *testing.T, f *folder) string {
	header, lines := personRows(t, 2000)
	for i, line := range lines {
		cells := strings.Split(line, "\t")
		if i%7 == 0 {
			cells[2] = ""
		}
		if i%5 == 0 {
			cells[1] = fmt.Sprintf("\"a,\"\"\n%s\"", cells[1])
		}
		lines[i] = strings.Join(cells, "\t")
	}
	f.write("p.tsv", header+strings.Join(lines, ""))
	return personFileStudy + "algorithm: [links, clip, star-1]\n"
}

func TestAFileGivesTheSameBytesInPacksAndItsFolderOpensWhole(t *testing.T) {
	f := newFolder(t)
	study := awkwardPersons(t, f)
	whole, packed := f.run(study), f.inPacks(study)
	f.wantSameFiles("results.csv", "clusters.csv", "source-pairs.csv")
	packed, err := harness.Open(packed.Dir)
	if err != nil || len(packedAlgorithms(packed)) != 3 || packed.Manifest.Tables[0].File != "" {
		t.Fatal(err, packed.Manifest.Tables)
	}
	for row := range whole.Results.Rows {
		want, _ := whole.Data(row)
		if data, err := packed.Data(row); err != nil || hashOf(t, data) != hashOf(t, want) {
			t.Fatalf("row %d has other data: %v", row, err)
		}
		wantLinks, _ := whole.Links(row)
		if links, err := packed.Links(row); err != nil || !slices.Equal(links, wantLinks) {
			t.Fatalf("row %d has other links: %v", row, err)
		}
		wantClusters, _ := harness.Rebuild(t.Context(), whole, row)
		clusters, _ := harness.Rebuild(t.Context(), packed, row)
		if clusters.Len() != wantClusters.Len() || whole.Manifest.Trials[row].Uses == "clip" && !reflect.DeepEqual(clusters, wantClusters) {
			t.Errorf("row %d has other clusters", row)
		}
	}
}

func TestAFileTooLargeToLoadIsScanned(t *testing.T) {
	f := newFolder(t)
	study := awkwardPersons(t, f)
	f.run(study)
	f.options.NoCache = true
	f.inPacks(study, "memory=1MB")
	f.wantSameFiles("results.csv", "clusters.csv", "source-pairs.csv")
	// With few records it is then joined, and runs whole.
	f.options.Out = f.path("packed")
	if run := f.run(study, "memory=1MB"); packedAlgorithms(run) != nil {
		t.Error("a small table ran in packs")
	}
	f.wantSameFiles("results.csv", "clusters.csv", "source-pairs.csv")
}

func hashOf(t *testing.T, data *runfolder.Data) string {
	sum := sha256.New()
	if err := data.Encode(sum); err != nil {
		t.Fatal(err)
	}
	return string(sum.Sum(nil))
}

func TestWithoutATruthPacksGiveTheSameEstimate(t *testing.T) {
	f := newFolder(t)
	study := strings.Replace(awkwardPersons(t, f), "truth: entity", "ignore: [entity]", 1) + "scores: {estimate: links}\n"
	f.run(study)
	if packed := f.inPacks(study); len(packedAlgorithms(packed)) != 3 || packed.Results.Cell(3, "estimated_f1") == "" {
		t.Fatal(cells(packed.Results, "algorithm", "estimated_f1"))
	} else if err := reports.Write(t.Context(), packed.Dir, packed); err != nil || !strings.Contains(f.read("packed/report.html"), "look most doubtful") {
		t.Errorf("no doubtful clusters: %v", err)
	}
	f.wantSameFiles("results.csv", "clusters.csv")
}

func TestTheReportOfPacksCountsAsThatOfTheWhole(t *testing.T) {
	f := newFolder(t)
	study := strings.Replace(packStudy, "trigram", "tfidf", 1) + "tune: {by: [algorithm]}\nsweep: {algorithm: [components, split], threshold: [0.55, 0.7]}\nreport: {figures: [all], focus: [split]}\n"
	for _, run := range []*runfolder.Run{f.run(study), f.inPacks(study)} {
		if summary, err := reports.Draw(t.Context(), run.Dir, nil, run); err != nil || len(summary.Warnings) > 0 {
			t.Fatal(err, summary.Warnings)
		}
	}
	f.wantSameFiles("plots/sizes.csv", "plots/corruptors.csv", "plots/verdicts.csv")
	whole, _ := harness.Open(f.path("out"))
	packed, _ := harness.Open(f.path("packed"))
	for row, trial := range packed.Manifest.Trials {
		clusters := 0
		for _, part := range packed.Parts(row) {
			c, err := harness.Rebuild(t.Context(), part, row)
			if clusters += c.Len(); err != nil {
				t.Fatal(err)
			}
		}
		if want, _ := whole.Results.Float(row, "clusters"); clusters != int(want) {
			t.Errorf("the parts of %s make %d clusters, not %v", trial.Uses, clusters, want)
		}
	}
	// Resampling draws in another order, and clusters that are equally bad may change places.
	for _, part := range []string{"false pair", "Marked text", "95 %", "p "} {
		if whole, packed := strings.Count(f.read("out/report.html"), part), strings.Count(f.read("packed/report.html"), part); whole == 0 || packed == 0 {
			t.Errorf("%q is there %d times whole, and %d times in packs", part, whole, packed)
		}
	}
}

func TestPacksSurviveADamagedCacheAndNone(t *testing.T) {
	f := newFolder(t)
	study := packStudy + "threshold: 0.7\nalgorithm: [clip, split-merge]\n"
	f.run(study)
	for _, before := range []func(){func() {}, func() {}, func() { damage(t, f.options.Cache) }, func() { f.options.NoCache = true }} {
		before()
		f.inPacks(study)
		f.wantSameFiles("results.csv", "clusters.csv")
	}
}

func TestTimedTrialsInPacks(t *testing.T) {
	for timed, phases := range map[string]string{"total": "compare, cluster, prepare, decompose, total", "cluster": "cluster, prepare, decompose, total"} {
		f := newFolder(t)
		study := packStudy + "threshold: 0.7\nalgorithm: [split, split-merge]\nrepeat: 2\nsweep: {workers: [1, 2]}\ntimed: " + timed
		f.run(study)
		packed := f.inPacks(study)
		f.wantSameFiles("results.csv", "clusters.csv")
		if got := cells(packed.Speedup, "phase"); !strings.HasPrefix(got, phases+", ") || !slices.Equal(packedAlgorithms(packed), []string{"split"}) {
			t.Errorf("the phases are %s", got)
		}
		if shards, _ := packed.Workers.Float(0, "shards"); shards < 32 {
			t.Errorf("one worker ran %v shards", shards)
		}
	}
}

func TestAGiantGroupIsNamedAndRunsWhole(t *testing.T) {
	f := newFolder(t)
	study := strings.Replace(packStudy, "length: 2", "length: 1", 1) + "threshold: 0.05\nalgorithm: clip\n"
	f.run(study)
	packed := f.inPacks(study)
	f.wantSameFiles("clusters.csv")
	wantMessage(t, packed.Manifest.Warnings, `records to "s1:r000`)
	if names := packedAlgorithms(packed); names != nil || packed.Manifest.FormatVersion != 1 {
		t.Errorf("in packs: %v", names)
	}
}

func TestTooManyLinksFailTheTrialsInPacks(t *testing.T) {
	run := newFolder(t).inPacks(packStudy + "threshold: 0.7\nalgorithm: clip\nmax_links: 1000\n")
	if failure := run.Manifest.Trials[0].Error; !strings.Contains(failure, "more than 1000 links") {
		t.Errorf("the failure is %q", failure)
	}
}

func TestWhatCannotFitIsToldWhatWould(t *testing.T) {
	run := newFolder(t).inPacks(packStudy + "threshold: 0.7\nalgorithm: split-merge\nmemory: 50MB\n")
	wantMessage(t, run.Manifest.Warnings, "will not fit in 50MB of memory: give it --memory 1")
	wantMessage(t, run.Manifest.Warnings, "do without the algorithm split-merge")
}

var smallPackStudy = strings.Replace(packStudy, "3000", "400", 1)

func TestTheLimitOfLinksIsExactWhereBlockSetsOverlap(t *testing.T) {
	f := newFolder(t)
	const blocking = "blocking=[{method: minhash, columns: [name, surname], bands: 64}]"
	study := strings.Replace(packStudy, "3000", "150", 1) + "threshold: 0.9\nalgorithm: [clip, split-merge]\n"
	links, _ := f.run(study, blocking).Results.Float(0, "links")
	wantCells(t, f.inPacks(study, blocking, fmt.Sprint("max_links=", links)).Results, "status", "ok, ok")
	wantCells(t, f.inPacks(study, blocking, fmt.Sprint("max_links=", links-1)).Results, "status", "failed, failed")
}

func TestAnEntryWithoutKeysIsNamedInPacks(t *testing.T) {
	run := newFolder(t).inPacks(smallPackStudy+"threshold: 0.7\nalgorithm: clip\nclean: {street: [{pattern: QQQ}]}\n",
		"blocking=[{method: exact, columns: [surname]}, {method: exact, columns: [street]}]")
	wantMessage(t, run.Manifest.Warnings, "blocking[1]: no record has a key")
	if all := strings.Join(run.Manifest.Warnings, "\n"); strings.Contains(all, "blocking[0]") || packedAlgorithms(run) == nil {
		t.Errorf("in packs: %v; %s", packedAlgorithms(run), all)
	}
}

func TestATimedTrialKeepsItsPacksBesideAWholeOneOnAFleet(t *testing.T) {
	f := newFolder(t)
	f.options.Launch = func(ctx context.Context, _ harness.Fleet) (harness.Session, error) {
		store, err := runners.NewStore(ctx, runners.StoreOptions{})
		return harness.Session{Runner: local.New(store, harness.Ops(), 2), Store: store, Close: store.Close}, err
	}
	study := smallPackStudy + "runner: docker\nthreshold: 0.6\ncases: [{name: a, algorithm: clip, repeat: 1}, {name: b, algorithm: split-merge}]"
	f.run(study)
	if names := packedAlgorithms(f.inPacks(study)); !slices.Equal(names, []string{"clip"}) {
		t.Errorf("in packs: %v", names)
	}
	f.wantSameFiles("results.csv", "clusters.csv")
}

func TestPacksPassThroughS3(t *testing.T) {
	fakes3.Setenv(t)
	handler, _ := fakes3.New()
	var pieces atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Range") != "" {
			pieces.Add(1)
		}
		handler.ServeHTTP(w, r)
	}))
	defer server.Close()

	f := newFolder(t)
	study := packStudy + "threshold: 0.7\nalgorithm: [links, clip, split]\n"
	f.run(study)
	f.options.Launch = func(ctx context.Context, _ harness.Fleet) (harness.Session, error) {
		store, err := bucket.OpenStore(ctx, "s3://"+fakes3.Bucket+"?use_path_style=true&endpoint="+server.URL, 0)
		return harness.Session{Runner: local.New(store, harness.Ops(), 2), Store: store, Close: store.Close}, err
	}
	if names := packedAlgorithms(f.inPacks(study, "runner=temporal")); len(names) != 3 || pieces.Load() == 0 {
		t.Errorf("in packs: %v; %d pieces of objects were read", names, pieces.Load())
	}
	f.wantSameFiles("results.csv", "clusters.csv")
}

func init() {
	err := clustering.Register(clustering.Algorithm{
		Name: "hooked-local", Local: true, Run: func(_ context.Context, in clustering.Input) (clustering.Result, error) {
			if run := hook.Load(); run != nil {
				return (*run)(in)
			}
			return clustering.Result{}, nil
		},
	})
	if err != nil {
		panic(err)
	}
}

func TestAPanicInPacksFailsItsTrialAlone(t *testing.T) {
	setHook(t, func(clustering.Input) (clustering.Result, error) { panic("out of luck") })
	run := newFolder(t).inPacks(smallPackStudy + "threshold: 0.7\nalgorithm: [hooked-local, clip]\n")
	wantCells(t, run.Results, "status", "failed, ok")
	wantMessage(t, []string{run.Manifest.Trials[0].Error}, "out of luck")
}
