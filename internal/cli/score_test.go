package cli

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestScore(t *testing.T) {
	amongFiles(t, map[string]string{
		"gold.csv":  "id1,id2\n1,2\n2,3\n",
		"found.csv": "id,cluster\n1,k\n2,k\n3,m\n4,m\n",
		"alone.csv": "id,cluster\n1,k\n2,m\n",
	})
	for clusters, want := range map[string]map[string]any{
		"found.csv": {"records": 4.0, "clusters": 2.0, "pairs_true": 3.0, "pairs_found": 2.0, "precision": 0.5, "recall": 0.333333, "f1": 0.4},
		"alone.csv": {"records": 3.0, "clusters": 3.0, "precision": nil, "recall": 0.0},
	} {
		stdout, stderr, code := erlab("score", "--gold", "gold.csv", "--clusters", clusters, "--json")
		var got map[string]any
		if err := json.Unmarshal([]byte(stdout), &got); err != nil || code != 0 {
			t.Fatalf("exit %d, %v: %s%s", code, err, stdout, stderr)
		}
		for name, value := range want {
			if found, ok := got[name]; !ok || found != value {
				t.Errorf("%s: %s is %v, want %v", clusters, name, found, value)
			}
		}
	}
	if _, stderr, code := erlab("score", "--gold", "gold.csv", "--clusters", "gold.csv"); code != 2 || !strings.Contains(stderr, "a file of clusters has") {
		t.Errorf("pairs as clusters exit %d: %s", code, stderr)
	}
}
