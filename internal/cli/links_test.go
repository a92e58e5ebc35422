package cli

import (
	"os"
	"strings"
	"testing"
)

func TestLinksOfThreeToolsAreRepairedAndStored(t *testing.T) {
	t.Setenv("ERLAB_CACHE", t.TempDir())
	t.Chdir(t.TempDir())
	const header = "source1,id1,source2,id2,similarity\n"
	for name, text := range map[string]string{
		"records.csv": "source,id\na,1\na,2\nb,1\nb,2\nc,1\n",
		"one.csv":     header + "a,1,b,1,0.9\na,2,b,1,0.6\nb,1,c,1,0.9\n",
		"two.csv":     header + "b,1,a,1,0.8\na,2,b,1,0.6\na,2,b,2,0.9\n",
		"three.nt":    "<urn:erlab:record:c/1> <http://www.w3.org/2002/07/owl#sameAs> <urn:erlab:record:b/1> .\n",
		"study.yaml": "name: repair\ndataset: {files: [records.csv], id: id, source: source, duplicate_free: true}\n" +
			"links: {repo: links.db, agree: 2}\nthreshold: 0.5\nalgorithm: clip\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	do := func(command string) string {
		t.Helper()
		stdout, stderr, code := erlab(strings.Fields(command)...)
		if code != 0 {
			t.Fatalf("%s: exit %d: %s", command, code, stderr)
		}
		return stdout
	}
	for _, command := range []string{"links import one.csv --repo links.db", "links export --repo links.db"} {
		_, stderr, code := erlab(strings.Fields(command)...)
		if _, err := os.Stat("links.db"); code != 2 || err == nil {
			t.Fatalf("%s: exit %d, %s, and the file: %v", command, code, stderr, err)
		}
	}
	for _, file := range []string{"one.csv", "two.csv", "three.nt"} {
		do("links import " + file + " --repo links.db --algorithm match --framework " + file)
	}
	do("run study.yaml --no-report")
	do("links import runs/repair --repo links.db")
	repaired := do("links export --repo links.db --framework erlab")
	short := strings.NewReplacer("<urn:erlab:record:", "", "> <http://www.w3.org/2002/07/owl#sameAs> ", "=", "> .\n", " ")
	if got := short.Replace(repaired); got != "a/1=b/1 a/1=c/1 b/1=c/1 " {
		t.Errorf("the repaired links are %s", got)
	}
	for line := range strings.Lines(do("export runs/repair --format nt")) {
		if !strings.Contains(repaired, line) {
			t.Errorf("erlab export names records differently: %s", line)
		}
	}
	if list := do("links list --repo links.db --framework erlab --json"); !strings.Contains(list, `"algorithm":"clip","parameters":"study=repair algorithm=clip threshold=0.5"`) {
		t.Errorf("the provenance is %s", list)
	}
	if _, stderr, code := erlab("links", "export", "--repo", "links.db", "--out", "./links.db"); code != 2 || !strings.Contains(stderr, "is the repository") {
		t.Errorf("exit %d: %s", code, stderr)
	}
}
