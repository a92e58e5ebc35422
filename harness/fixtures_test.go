package harness_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/harness"
	"github.com/erlab-go/erlab/harness/runfolder"
)

func TestMain(m *testing.M) {
	if role := os.Getenv("CONTENDER_ROLE"); role != "" && len(os.Args) > 1 && os.Args[1] == "contend" {
		contend(os.Args[2:])
	}
	cache, err := os.MkdirTemp("", "erlab-test-")
	if err != nil {
		panic(err)
	}
	os.Setenv("ERLAB_CACHE", cache)
	code := m.Run()
	os.RemoveAll(cache)
	os.Exit(code)
}

const towns = `source,id,name,country,entity
a,1,Trondheim,Norway,t
b,1,Trondhjem,Norway,t
c,1,Trondheim,,t
a,2,Tromso,Norway,o
b,2,Tromsø,Norway,o
a,3,Bergen,Norway,b
c,2,Bergen,Germany,g
c,3,Bergn,Norway,b
`

const townStudy = `dataset: {files: [towns.csv], id: id, source: source, truth: entity, duplicate_free: true}
blocking: [{method: prefix, columns: [name], length: 1}]
compare: [{measure: levenshtein, columns: [name]}]
`

const personStudy = `dataset: {generate: {domain: persons, records: 1500, sources: 3}}
blocking: [{method: prefix, columns: [surname], length: 1}]
compare: [{measure: trigram, columns: [name, surname, suburb]}]
`

// A folder holds a study's files, its cache and its runs.
type folder struct {
	t       testing.TB
	dir     string
	options harness.Options
}

func newFolder(t testing.TB) *folder {
	f := &folder{t: t, dir: t.TempDir()}
	f.options = harness.Options{Out: f.path("out"), Cache: f.path("cache")}
	f.write("towns.csv", towns)
	return f
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f *folder) write(name, text string) {
	f.t.Helper()
	if err := os.WriteFile(f.path(name), []byte(text), 0o666); err != nil {
		f.t.Fatal(err)
	}
}

func (f *folder) read(name string) string {
	f.t.Helper()
	data, err := os.ReadFile(f.path(name))
	if err != nil {
		f.t.Fatal(err)
	}
	return string(data)
}

func (f *folder) try(text string, sets ...string) (*runfolder.Run, error) {
	study, err := harness.Parse(f.path("study.yaml"), []byte(text), sets...)
	if err != nil {
		return nil, err
	}
	return study.Run(f.t.Context(), f.options)
}

func (f *folder) run(text string, sets ...string) *runfolder.Run {
	f.t.Helper()
	run, err := f.try(text, sets...)
	if err != nil {
		f.t.Fatal(err)
	}
	return run
}

// cells returns each row's cells of some columns, as "a b, c d".
func cells(table runfolder.Table, columns ...string) string {
	var rows []string
	for row := range table.Rows {
		var picked []string
		for _, column := range columns {
			cell := table.Cell(row, column)
			if cell == "" {
				cell = "-"
			}
			picked = append(picked, cell)
		}
		rows = append(rows, strings.Join(picked, " "))
	}
	return strings.Join(rows, ", ")
}

func wantCells(t testing.TB, table runfolder.Table, columns, want string) {
	t.Helper()
	if got := cells(table, strings.Fields(columns)...); got != want {
		t.Errorf("%s:\n got %s\nwant %s", columns, got, want)
	}
}

func wantMessage(t testing.TB, messages []string, part string) {
	t.Helper()
	if !slices.ContainsFunc(messages, func(m string) bool { return strings.Contains(m, part) }) {
		t.Errorf("no message has %q: %q", part, messages)
	}
}

func countPhase(run *runfolder.Run, prefix string) (n int) {
	for row := range run.Timings.Rows {
		if strings.HasPrefix(run.Timings.Cell(row, "phase"), prefix) {
			n++
		}
	}
	return n
}
