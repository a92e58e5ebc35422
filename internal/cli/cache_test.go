package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestCacheIsShownAndPruned(t *testing.T) {
	root := t.TempDir()
	t.Setenv("ERLAB_CACHE", root)
	for path, days := range map[string]int{"stages/aa/" + strings.Repeat("a", 64): 40, "stages/bb/" + strings.Repeat("b", 64): 3, "datasets/x.csv": 99} {
		path = filepath.Join(root, path)
		_ = os.MkdirAll(filepath.Dir(path), 0o777)
		_ = os.WriteFile(path, make([]byte, 2048), 0o666)
		if err := os.Chtimes(path, time.Time{}, time.Now().AddDate(0, 0, -days)); err != nil {
			t.Fatal(err)
		}
	}
	for _, step := range []struct {
		command, want string
		code          int
	}{
		{"cache", "4.0 KB in 2 blobs", 0},
		{"cache prune --all --dry-run", "would remove 4.0 KB", 0},
		{"cache prune --older-than 30", "--older-than: want an age", 2},
		{"cache prune --max-size 5", "--max-size: want a size", 2},
		{"cache prune --all --max-size 5GB", "one or the other", 2},
		{"cache prune --max-size 5GB", "removed 0 B", 0},
		{"cache prune", "kept 2.0 KB in 1 blobs", 0},
		{"cache prune --older-than 4d", "removed 0 B", 0},
		{"cache prune --older-than 2.5d", "kept 0 B", 0},
		{"cache info", "datasets  2.0 KB", 0},
	} {
		var output strings.Builder
		if code := Main(strings.Fields(step.command), &output, &output); code != step.code || !strings.Contains(output.String(), step.want) {
			t.Errorf("%s: exit %d, %s", step.command, code, &output)
		}
	}
}
