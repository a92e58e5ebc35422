package cli

import (
	"os"
	"strings"
	"testing"
)

func TestGenerateAndPollute(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"config.yaml": "records: 12\nsources: 2\n",
		"wrong.yaml":  "records: 12\ncorruptors:\n  - {corruptor: ocr, columns: titel, rate: 1}\n",
		"clean.csv":   "id;price\n007;1,50\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		line           string
		code, lines    int
		stdout, stderr string
	}{
		{"generate persons --config config.yaml", 0, 13, "source,id,entity,name,", "records 12, sources 2,"},
		{"generate persons --config config.yaml --records 7", 0, 8, "\ns2,", "records 7, sources 2,"},
		{"generate music --config wrong.yaml", 2, 0, "", `wrong.yaml:3: corruptors[0].columns: no column "titel"`},
		{"generate persons --records 0", 2, 0, "", "records: must be"},
		{"pollute clean.csv --sources 2 --pollution 0", 0, 3, `s2,r2,007,"1,50"`, "entities 1,"},
		{"pollute clean.csv --out clean.csv", 2, 0, "", "would overwrite"},
	} {
		var stdout, stderr strings.Builder
		code := Main(strings.Fields(c.line), &stdout, &stderr)
		if code != c.code || strings.Count(stdout.String(), "\n") != c.lines ||
			!strings.Contains(stdout.String(), c.stdout) || !strings.Contains(stderr.String(), c.stderr) {
			t.Errorf("%s: exit %d\n%s%s", c.line, code, stdout.String(), stderr.String())
		}
	}
}
