package bundle

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/erlab-go/erlab/harness"
	"github.com/erlab-go/erlab/harness/runfolder"
)

// An Unpacked bundle lies in a temporary folder. Remove it after use.
type Unpacked struct {
	*Archive
	Study *harness.Study
	// Programs are the commands that the study will run.
	Programs [][]string

	dir     string
	results runfolder.Table
}

// Unpack lays out the study and its files, but for the data that was left out.
// Each of sets is KEY=VALUE, as for [harness.Load].
func (a *Archive) Unpack(sets ...string) (_ *Unpacked, err error) {
	u := &Unpacked{Archive: a}
	if u.dir, err = os.MkdirTemp("", "erlab-bundle-"); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			u.Remove()
			err = fmt.Errorf("%s: %w", a.path, u.Reword(err))
		}
	}()
	dir, err := filepath.Abs(u.dir)
	if err != nil {
		return nil, err
	}
	u.dir = dir
	for _, f := range a.Files {
		if strings.HasPrefix(f.Path, studyRoot) || f.Path == resultsName {
			if err := u.create(f, func(w io.Writer) error { return a.extract(f, w) }); err != nil {
				return nil, err
			}
		}
	}
	if u.results, err = runfolder.ReadTable(filepath.Join(u.dir, resultsName)); err != nil {
		return nil, err
	}
	// No program of the bundle gets to read the answers.
	if err := os.Remove(filepath.Join(u.dir, resultsName)); err != nil {
		return nil, err
	}
	if len(u.results.Rows) == 0 || len(u.results.Columns) <= len(a.Axes) {
		return nil, errors.New("its results hold no number to check")
	}
	return u, u.load(sets)
}

// load keeps the study to this machine and this folder: a runner block could send
// the records anywhere, and a path could name any file of the reviewer's.
func (u *Unpacked) load(sets []string) (err error) {
	if u.Study, err = harness.Load(filepath.Join(u.dir, u.Index.Study), append([]string{"runner={kind: local}"}, sets...)...); err != nil {
		return err
	}
	needs, err := u.Study.Needs()
	for _, file := range needs.Files {
		if file.Key != "command" && !IsWithin(filepath.Join(u.dir, studyRoot), file.Path) {
			return fmt.Errorf("its study names %q, which is outside the bundle's folder", file.Path)
		}
	}
	u.Programs = needs.Programs
	return err
}

// Reword takes the temporary folder out of an error's text.
func (u *Unpacked) Reword(err error) error {
	if err == nil || !strings.Contains(err.Error(), u.dir) {
		return err
	}
	return errors.New(u.Shorten(err.Error()))
}

// Shorten takes the temporary folder out of a message.
func (u *Unpacked) Shorten(message string) string {
	return strings.ReplaceAll(message, u.dir+string(filepath.Separator), "")
}

// Remove deletes the folder.
func (u *Unpacked) Remove() { _ = os.RemoveAll(u.dir) }

func (u *Unpacked) create(f File, fill func(io.Writer) error) error {
	root, err := os.OpenRoot(u.dir)
	if err != nil {
		return err
	}
	defer root.Close()
	if err := root.MkdirAll(path.Dir(f.Path), 0o777); err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if f.Executable {
		mode = 0o777
	}
	// Two names may be one on this file system, and then the second is refused.
	file, err := root.OpenFile(f.Path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	return cmp.Or(fill(file), file.Close())
}

// Supply copies in the data that was left out. It looks for each file by its name
// in the working folder and beside the archive, and by its contents anywhere below
// the given folders. Only a file with the right hash is taken.
func (u *Unpacked) Supply(folders []string) error {
	bySize, err := filesBySize(folders)
	if err != nil {
		return err
	}
	var missing []string
	for _, f := range u.LeftOut {
		source, lookalike := u.find(f, folders, bySize)
		if source == "" {
			line := fmt.Sprintf("  %s  (SHA-256 %s)", Printable(f.Name()), Printable(f.SHA256))
			if lookalike != "" {
				line += ": " + Printable(lookalike) + " does not match that hash"
			}
			missing = append(missing, line)
		} else if err := u.create(f, func(w io.Writer) error { return copyFile(w, source, f) }); err != nil {
			return err
		}
	}
	if missing != nil {
		return fmt.Errorf("%s was made without its data. Get these files from its author, and name their folder with --data:\n%s", u.path, strings.Join(missing, "\n"))
	}
	return nil
}

// find also returns a file of the right name whose contents differ.
func (u *Unpacked) find(f File, folders []string, bySize map[int64][]string) (source, lookalike string) {
	matches := func(file string) bool {
		_, sum, err := Hash(file)
		return err == nil && sum == f.SHA256
	}
	fromStudy, _ := filepath.Rel(path.Dir(u.Index.Study), f.Path)
	for _, folder := range append(folders[:len(folders):len(folders)], ".", filepath.Dir(u.path)) {
		for _, name := range []string{fromStudy, f.Name(), path.Base(f.Path)} {
			file := filepath.Join(folder, name)
			if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
				continue
			}
			if matches(file) {
				return file, ""
			}
			lookalike = cmp.Or(lookalike, file)
		}
	}
	for _, file := range bySize[f.Bytes] {
		if matches(file) {
			return file, ""
		}
	}
	return "", lookalike
}

func filesBySize(folders []string) (map[int64][]string, error) {
	bySize := map[int64][]string{}
	for _, folder := range folders {
		if _, err := os.Stat(folder); err != nil {
			return nil, fmt.Errorf("--data: %w", err)
		}
		// The walk would not enter a link, and passes over what it may not read.
		folder, _ = filepath.EvalSymlinks(folder)
		_ = filepath.WalkDir(folder, func(file string, _ fs.DirEntry, _ error) error {
			if info, err := os.Stat(file); err == nil && info.Mode().IsRegular() {
				bySize[info.Size()] = append(bySize[info.Size()], file)
			}
			return nil
		})
	}
	return bySize, nil
}

func copyFile(to io.Writer, source string, f File) error {
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer file.Close()
	_, sum, err := copyHashed(to, file)
	if err == nil && sum != f.SHA256 {
		err = fmt.Errorf("%s changed while it was being read", source)
	}
	return err
}
