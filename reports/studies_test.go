package reports_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/erlab-go/erlab/harness"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/reports"
)

const matching = `
blocking: [{method: prefix, columns: [surname], length: 2}]
compare: [{measure: trigram, columns: [name, surname]}, {measure: trigram, columns: [street, suburb]}]
`

const people = "dataset: {generate: {domain: persons, records: 300, sources: 3}}" + matching

const places = `
blocking: [{method: prefix, columns: [label], length: 1}]
compare: [{measure: trigram, columns: [label]}, {measure: geo, columns: [lat, lon]}]
`

// Every id and value here is one that nothing else in a report contains. The
// two towers are two entities, and the last Évora is too far off to be linked.
const placeRecords = `source,id,entity,label,lat,lon
<script>,id-ka,1,<script>alert(1)</script> Évora,38.5711,-7.9011
50%_$&,id-kb,1,<script>alert(1)</script> Evora,38.6011,-7.9111
=1+1,id-kc,1,<b>zzqx</b>,55.7511,37.6111
<script>,id-kd,2,Zyzzyva tower,35.6511,139.7411
50%_$&,id-ke,3,Zyzzyva towers,35.7111,139.8111
=1+1,id-kf,3,Zyzzyva towers,35.7111,139.8111
`

var awkward = []string{"<script>", "50%_$&", "=1+1", "Évora Москва"}

const awkwardSweep = `
sweep:
  algorithm: [{name: "<script>", use: clip}, {name: "50%_$&", use: max-both}, {name: "=1+1", use: center}, {name: Évora Москва, use: greedy}]
  threshold: [0.5, 0.6]
`

var studies = map[string]string{
	"sweep":  people + "sweep: {algorithm: all, threshold: {from: 0.1, to: 0.8, step: 0.05}}",
	"single": people + "algorithm: clip\nthreshold: 0.5",
	"orders": strings.Replace(people, "length: 2", "length: $length", 1) +
		"sweep: {algorithm: [clip, max-both], threshold: [0.4, 0.6], length: [1, 3], source_order: all}",
	"pollution": "dataset: {generate: {domain: persons, records: 200, sources: 3, pollution: $pollution}}" + matching +
		"sweep: {algorithm: [components, clip], threshold: [0.4, 0.6], pollution: [0, 0.5, 1], seed: [1, 2]}",
	"timed": "dataset: {generate: {domain: persons, records: $size, sources: 3}}" + matching +
		"algorithm: split-merge\nthreshold: 0.5\nsweep: {size: [100, 300], workers: [1, 2]}",
	"tuned": matching + `
tune: {by: [algorithm]}
sweep: {algorithm: [components, center, clip], threshold: [0.3, 0.5]}
cases:
  - {name: small, dataset: {generate: {domain: persons, records: 200, sources: 3}}}
  - {name: large, dataset: {generate: {domain: persons, records: 400, sources: 4}}}
report: {figures: [datasets, ranks]}`,
	"cases": people + `
algorithm: [components, clip]
cases:
  - {name: own, threshold: 0.5}
  - {name: given, threshold: 0.4, links: {from_truth: chain, drop: 0.1}}`,
	"cluster-times": matching + `
algorithm: [components, clip]
threshold: 0.5
timed: cluster
repeat: 1
sweep: {workers: [1, 2], size: [200]}
cases:
  - {name: three, dataset: {generate: {domain: persons, records: $size, sources: 3}}}
  - {name: four, dataset: {generate: {domain: persons, records: $size, sources: 4}}}
report: {figures: [runtime]}`,
	"embedding":   "dataset: {generate: {domain: persons, records: 60, sources: 3}}\nembedding: {}\nalgorithm: components\nthreshold: 0.7\nreport: {figures: [best]}",
	"truth-links": "dataset: {generate: {domain: persons, records: 200, sources: 3}}\nlinks: {from_truth: chain, drop: 0.1}\nalgorithm: components\nthreshold: 0.5",
	"awkward":     "dataset: {files: [places.csv], id: id, source: source, truth: entity, duplicate_free: true}" + places + awkwardSweep + "  source_order: all",
	"private":     "dataset: {files: [places.csv], id: id, source: source, truth: entity, duplicate_free: true}" + places + awkwardSweep + "report: {records: false}",
	"no-truth":    "dataset: {files: [places.csv], id: id, source: source}" + places + "sweep: {algorithm: [components, center], threshold: [0.5, 0.6]}",
	"no-candidates": "dataset: {files: [places.csv], id: id, source: source, truth: entity}" +
		strings.Replace(places, "prefix, columns: [label], length: 1", "exact, columns: [entity_free]", 1) + "sweep: {algorithm: [links, components], threshold: [0.5, 0.6]}",
	"failed": people + "contenders: [{name: broken, command: [./absent, \"{out}\"], needs: links}]\nsweep: {algorithm: [broken, clip], threshold: [0.4, 0.6]}",
	"ruined": people + "contenders: [{name: broken, command: [./absent, \"{out}\"], needs: links}]\nsweep: {algorithm: [broken], threshold: [0.4, 0.6]}",
}

var (
	scratch string
	made    sync.Map // a study's name to its func() (*runfolder.Run, error)
)

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "reports"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	// entity_free holds a value of its own for each record.
	lines := strings.Split(strings.TrimSpace(placeRecords), "\n")
	for i := range lines {
		lines[i] += "," + map[bool]string{true: "entity_free", false: fmt.Sprint("own", i)}[i == 0]
	}
	if err := os.WriteFile(filepath.Join(scratch, "places.csv"), []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
		panic(err)
	}
	os.Setenv("ERLAB_CACHE", filepath.Join(scratch, "cache"))
	m.Run()
}

// drawn runs one of the studies, once, with its report at a low resolution.
func drawn(t testing.TB, name string) *runfolder.Run {
	t.Helper()
	once, _ := made.LoadOrStore(name, sync.OnceValues(func() (*runfolder.Run, error) {
		study, err := harness.Parse(filepath.Join(scratch, name+".yaml"), []byte("name: "+name+"\n"+studies[name]+"\n"))
		if err != nil {
			return nil, err
		}
		dir := filepath.Join(scratch, name)
		_, err = study.Run(context.Background(), harness.Options{Out: dir, NoCache: true, Command: "erlab run " + name + ".yaml",
			Finish: func(ctx context.Context, run *runfolder.Run) error {
				run.Manifest.Report.DPI = 50
				return reports.Write(ctx, run.Dir, run)
			}})
		if err != nil {
			return nil, err
		}
		return harness.Open(dir)
	}))
	run, err := once.(func() (*runfolder.Run, error))()
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func read(t testing.TB, parts ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(parts...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func readCSV(t testing.TB, parts ...string) runfolder.Table {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(read(t, parts...))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return runfolder.Table{Columns: rows[0], Rows: rows[1:]}
}

var markup = regexp.MustCompile(`(?s)<(script|style)\b.*?</(script|style)>|<[^>]*>`)

// words returns the text of a folder's page.
func words(t testing.TB, dir string) string {
	return html.UnescapeString(markup.ReplaceAllString(read(t, dir, "report.html"), ""))
}

// stems lists the files of one format in a folder, without their endings.
func stems(dir, folder, ending string) (names []string) {
	paths, _ := filepath.Glob(filepath.Join(dir, folder, "*"+ending))
	for _, path := range paths {
		names = append(names, strings.TrimSuffix(filepath.Base(path), ending))
	}
	return names
}

func wantAll(t testing.TB, where, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%s lacks %q", where, want)
		}
	}
}

var fontData = regexp.MustCompile(`base64,[^)]*`)

// drawnCopy opens a study's run anew, for a test that changes it.
func drawnCopy(t testing.TB, name string) *runfolder.Run {
	t.Helper()
	run, err := harness.Open(drawn(t, name).Dir)
	if err != nil {
		t.Fatal(err)
	}
	return run
}
