package datasets

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/datasets/records"
)

// inFolder moves the test to a new folder with these files, given as name and
// contents in turn.
func inFolder(t testing.TB, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		if err := os.MkdirAll(filepath.Dir(files[i]), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(files[i], []byte(files[i+1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func files(paths ...string) (specs []FileSpec) {
	for _, path := range paths {
		specs = append(specs, FileSpec{Path: path})
	}
	return specs
}

func mustLoad(t testing.TB, spec Spec) *Dataset {
	t.Helper()
	d, err := Load(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// show writes a table as "columns; source:id=values; ...".
func show(table *records.Table) string {
	parts := []string{strings.Join(table.ColumnNames(), ",")}
	for r := range int32(table.Len()) {
		var values []string
		for c := range table.Columns {
			values = append(values, table.Columns[c].Value(r))
		}
		parts = append(parts, ClusterName(table, r)+"="+strings.Join(values, ","))
	}
	return strings.Join(parts, "; ")
}

// bare returns a table of records given as "source:id".
func bare(t testing.TB, names ...string) *records.Table {
	t.Helper()
	builder := records.NewBuilder()
	for _, name := range names {
		source, id, _ := strings.Cut(name, ":")
		builder.Add(source, id)
	}
	table, _, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func equal(t testing.TB, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("got  %s\nwant %s", text, want)
	}
}

// mentions checks an error or a list of messages.
func mentions(t testing.TB, said any, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(said), part) {
			t.Errorf("%q is missing from: %v", part, said)
		}
	}
}

func writeScratch(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "scratch.csv")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}
