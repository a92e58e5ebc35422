package runfolder

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// draftPrefix begins the name of whatever erlab has not finished writing.
const draftPrefix = ".erlab-"

// A Draft is a run being written in a hidden folder.
type Draft struct {
	*Run
	out string
	// madeOut says that out was not there before.
	madeOut bool
}

// CheckOut refuses a destination that holds anything but an earlier run.
func CheckOut(out string) error {
	info, err := os.Stat(out)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.IsDir():
		return fmt.Errorf("%s is a file; a run needs a folder, so choose another --out", out)
	}
	files, err := listFiles(out)
	if err != nil || len(files) == 0 {
		return err
	}
	manifest, err := readManifest(out)
	if manifest.FormatVersion > FormatVersion {
		return err
	}
	for _, file := range files {
		if err != nil || !slices.Contains(manifest.Files, file) && !redrawn(file, files) {
			return fmt.Errorf("%s holds %s, which no erlab run wrote; move it away or choose another --out", out, file)
		}
	}
	return nil
}

// redrawn reports whether a file is one that drawing the report again may have
// added: such a file comes with its other formats.
func redrawn(file string, files []string) bool {
	formats := map[string][]string{"plots": {".svg", ".pdf", ".png", ".csv"}, "tables": {".tex", ".md"}}[path.Dir(file)]
	stem := strings.TrimSuffix(file, path.Ext(file))
	lacks := func(format string) bool { return !slices.Contains(files, stem+format) }
	return file == "report.html" || slices.Contains(formats, path.Ext(file)) && !slices.ContainsFunc(formats, lacks)
}

func listFiles(dir string) ([]string, error) {
	var files []string
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		ignored := strings.HasPrefix(entry.Name(), draftPrefix) || entry.Name() == ".DS_Store" || entry.Name() == "Thumbs.db"
		if ignored && entry.IsDir() {
			return fs.SkipDir
		}
		if !ignored && !entry.IsDir() {
			files = append(files, name)
		}
		return nil
	})
	return files, err
}

// NewDraft starts a run that [Draft.Commit] will move to out.
func NewDraft(out string) (*Draft, error) {
	if err := CheckOut(out); err != nil {
		return nil, err
	}
	_, absent := os.Stat(out)
	if err := os.MkdirAll(out, 0o777); err != nil {
		return nil, err
	}
	out, err := filepath.EvalSymlinks(out)
	if err == nil {
		out, err = filepath.Abs(out)
	}
	if err != nil {
		return nil, err
	}
	removeAbandoned(out)
	removeAbandoned(filepath.Dir(out))
	name := draftPrefix + rand.Text()
	dir := filepath.Join(out, name)
	if err := os.Mkdir(dir, 0o777); err != nil {
		return nil, err
	}
	// The draft takes out's place, so a private folder must stay private.
	if info, err := os.Stat(out); err == nil {
		_ = os.Chmod(dir, info.Mode())
	}
	// Beside out, the two folders can be swapped at once. That is not to be had
	// when out is a mount point or the working folder: then the draft stays inside.
	if beside := filepath.Join(filepath.Dir(out), name); !isWorkingFolder(out) && os.Rename(dir, beside) == nil {
		dir = beside
	}
	return &Draft{Run: &Run{Dir: dir}, out: out, madeOut: absent != nil}, nil
}

var draftName = regexp.MustCompile(`^\.erlab-[A-Z2-7]{26}$`)

// removeAbandoned removes the drafts that killed runs left in a folder. One that
// is being written cannot be told from those but by its age.
func removeAbandoned(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.IsDir() || !draftName.MatchString(entry.Name()) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.RemoveAll(filepath.Join(dir, entry.Name()))
		}
	}
}

func isWorkingFolder(dir string) bool {
	here, errHere := os.Stat(".")
	there, errThere := os.Stat(dir)
	return errHere == nil && errThere == nil && os.SameFile(here, there)
}

// Discard removes a draft that was not committed.
func (d *Draft) Discard() {
	if d.Dir == d.out {
		return
	}
	if _ = os.RemoveAll(d.Dir); d.madeOut {
		_ = os.Remove(d.out) // Succeeds only if it is empty.
	}
}

// Commit puts the finished run in the place of the earlier one.
func (d *Draft) Commit() (err error) {
	if d.Manifest.Files, err = listFiles(d.Dir); err != nil {
		return err
	}
	if err := d.saveManifest(); err != nil {
		return err
	}
	if err := CheckOut(d.out); err != nil {
		return err
	}
	if filepath.Dir(d.Dir) == d.out || exchange(d.Dir, d.out) != nil {
		if err := d.moveEntries(); err != nil {
			return err
		}
	}
	_ = os.RemoveAll(d.Dir)
	d.Dir = d.out
	return nil
}

// moveEntries commits where folders cannot be swapped. The earlier run is set
// aside whole, and removed only once the new one is in place.
func (d *Draft) moveEntries() error {
	aside := filepath.Join(d.out, draftPrefix+"earlier-"+rand.Text())
	if err := errors.Join(os.MkdirAll(aside, 0o777), moveAll(d.out, aside)); err != nil {
		return errors.Join(err, moveAll(aside, d.out))
	}
	if err := moveAll(d.Dir, d.out); err != nil {
		return fmt.Errorf("%w; the earlier run is in %s", err, aside)
	}
	return os.RemoveAll(aside)
}

func moveAll(from, to string) error {
	entries, err := os.ReadDir(from)
	for _, entry := range entries {
		if err == nil && !strings.HasPrefix(entry.Name(), draftPrefix) {
			err = os.Rename(filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name()))
		}
	}
	return err
}
