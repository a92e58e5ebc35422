package cli

import (
	"os"
	"strings"
	"testing"
)

// inShopFolder makes a study of two sources, with a third that arrives later, and goes there.
func inShopFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("ERLAB_CACHE", t.TempDir())
	for name, text := range map[string]string{
		"study.yaml": `
dataset:
  files: [shop.csv, {path: bills.csv, source: billing, rename: {Kunde: name}}]
  id: key
  truth: person
  duplicate_free: true
blocking: [{method: prefix, columns: [name], length: 1}]
compare: [{measure: levenshtein, columns: [name]}]
sweep: {threshold: [0.7, 0.95], algorithm: [links, clip, max-both]}`,
		"shop.csv":  "key,name,person\n1,Ann Miller,p\n2,Bob Stone,q\n",
		"bills.csv": "key;Kunde;person\n007;Ann Miler;p\n008;Cleo Park;r\n",
		"web.csv":   "key,name\nx,Bob Stone\n",
		"fix.csv":   "key,name\nx,Cleo Park\n",
		"gone.csv":  "source,id\nshop,1\n",
		"bare.csv":  "name\nBob Stone\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// playCommands runs commands that each have to print something: on stdout, or on stderr with exit code 2.
func playCommands(t *testing.T, steps [][2]string) {
	t.Helper()
	for _, step := range steps {
		stdout, stderr, code := erlab(strings.Fields(step[0])...)
		if want, fails := strings.CutPrefix(step[1], "error: "); fails && (code != 2 || !strings.Contains(stderr, want)) || !fails && (code != 0 || !strings.Contains(stdout, want)) {
			t.Fatalf("erlab %s: exit %d\n%s%s\nwant %s", step[0], code, stdout, stderr, step[1])
		}
	}
}

func TestStateCommands(t *testing.T) {
	inShopFolder(t)
	playCommands(t, [][2]string{
		{"state add s.db shop.csv", "error: no state here yet"},
		{"state add s.db shop.csv --study study.yaml", "error: --set threshold=0.7"},
		{"state add s.db shop.csv --study study.yaml --set threshold=0.7", "2 records in 2 clusters"},
		{"state add s.db bills.csv web.csv", "5 records in 3 clusters"},
		{"state add s.db web.csv", `error: already has the id "x"`},
		{"state export s.db", "source,id,cluster,stable_id\nbilling,007,billing:007,1\nbilling,008,billing:008,3\nshop,1,billing:007,1\nshop,2,shop:2,2\nweb,x,shop:2,2\n"},
		{"state update s.db fix.csv", `error: no source "fix"`},
		{"state update s.db bare.csv --source web", `error: no column "key"`},
		{"state update s.db fix.csv --source web", "records updated: 1"},
		{"state remove s.db gone.csv", "4 records in 3 clusters"},
		{"state remove s.db --source shop", "error: in one way"},
		{"state remove s.db --source shop --id 2", "3 records in 2 clusters"},
		{"state export s.db --what fused --prefer web", "name,name_from\nbilling:007,1,1,Ann Miler,billing:007\nbilling:008,3,2,Cleo Park,web:x\n"},
		{"state export s.db --out ./s.db", "error: the state itself"},
		{"state export shop.csv", "error: not a database"},
		{"state remove s.db --source billing --all", "1 records in 1 clusters"},
		{"state add whole.db --study study.yaml --set threshold=0.7", "4 records in 3 clusters"},
	})
}

func TestExportCommand(t *testing.T) {
	inShopFolder(t)
	playCommands(t, [][2]string{
		{"run study.yaml --out run --no-report", "clip"},
		{"export run", "source,id,cluster\nbilling,007,billing:007\nbilling,008,billing:008\nshop,1,billing:007\nshop,2,shop:2\n"},
		{"export run --where algorithm=max-both --where threshold=0.95", "shop,1,shop:1\n"},
		{"export run --where algorithm=clip --what links", "billing,007,shop,1,0.9\n"},
		{"export run --where algorithm=links --where threshold=0.7", "error: add --what links"},
		{"export run --out run/results.csv", "error: the run's own files"},
		{"export run --out x.geojson", "error: --coordinates"},
		{"export run --format xlsx", "error: --out"},
	})
}

func TestAlgorithmsCommand(t *testing.T) {
	playCommands(t, [][2]string{
		{"algorithms", "\n  max-both\n"},
		{"algorithms correlation geo", "- exact (50): "},
		{"algorithms correlation geo", "- km (150): "},
		{"algorithms maxboth", `error: did you mean "max-both"?`},
	})
}
