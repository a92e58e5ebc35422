package bundle

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erlab-go/erlab/harness"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/internal/format/rdf"
	"github.com/erlab-go/erlab/internal/sys/sqlite"
)

// Options say what goes into a bundle.
type Options struct {
	// Data asks for the user's records, and all that tells of them.
	Data bool
	// From is the folder that the study's paths start from, if the run does not know.
	From string
}

// A Draft is a bundle that is ready to be written.
type Draft struct {
	Index
	Warnings []string
	// sources and texts give each of the Files its contents.
	sources map[string]string
	texts   map[string][]byte
}

// A role says whether a file may go in unasked.
type role int

const (
	// A method is a program, what it depends on, or a list of words for cleaning.
	method role = iota
	// A judgement names records: labels, constraints, links, batches, saved answers.
	// It is as private as they are.
	judgement
	// data is records, their truth and vectors, and repositories.
	data
)

var dataExtensions = []string{"csv", "tsv", "json", "jsonl", "ndjson", "xlsx", "parquet", "nt", "nq", "ttl", "trig", "db", "sqlite"}

func roleOf(file harness.NeededFile) role {
	_, extension := rdf.Stem(file.Path)
	switch key := file.Key; {
	case strings.HasPrefix(key, "dataset"), strings.HasPrefix(key, "embedding"), key == "links.repo":
		return data
	case strings.HasPrefix(key, "clean"), strings.HasSuffix(key, ".depends"), key == "command" && !slices.Contains(dataExtensions, extension):
		return method
	}
	return judgement
}

// rolesOf gives each file the most private of its roles. An argument of a command
// has only a guessed one, so any key that names the file knows better.
func rolesOf(files []harness.NeededFile) map[string]role {
	roles := map[string]role{}
	for _, file := range files {
		if file.Key != "command" {
			roles[file.Path] = max(roles[file.Path], roleOf(file))
		}
	}
	for _, file := range files {
		if _, known := roles[file.Path]; !known {
			roles[file.Path] = roleOf(file)
		}
	}
	return roles
}

// Plan gathers the bundle of a run folder. It refuses files that are no longer
// as the run read them.
func Plan(dir string, o Options) (*Draft, error) {
	run, err := runfolder.Open(dir)
	if err != nil {
		return nil, err
	}
	m := &run.Manifest
	if !slices.ContainsFunc(m.Trials, func(t runfolder.Trial) bool { return t.Error == "" }) {
		return nil, fmt.Errorf("%s: every trial failed, so there is no number to check", dir)
	}
	from, err := studyFolder(run, o.From)
	if err != nil {
		return nil, err
	}
	text, err := newStudyText(m)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	needs, err := text.needs(from)
	if err != nil {
		return nil, fmt.Errorf("%s: its study: %w; %s", dir, err, remedy)
	}
	d := &Draft{sources: map[string]string{}, texts: map[string][]byte{}, Index: Index{
		FormatVersion: formatVersion, Name: m.Name, Build: m.Build, Machine: m.Machine, Axes: m.AxisNames(), Inputs: m.Inputs,
	}}
	roles := rolesOf(needs.Files)
	private := !o.Data && slices.ContainsFunc(needs.Files, func(f harness.NeededFile) bool { return strings.HasPrefix(f.Key, "dataset") })
	paths := slices.Sorted(maps.Keys(roles))
	root, err := commonFolder(from, paths)
	if err != nil {
		return nil, err
	}
	for _, file := range paths {
		wanted := o.Data || roles[file] == method || roles[file] == judgement && !private
		if err := d.addNamed(m, from, file, placeIn(root, file), wanted); err != nil {
			return nil, err
		}
	}
	if err := d.checkNoneIsLost(m, from); err != nil {
		return nil, err
	}
	if err := d.addStudy(text, from, root, paths); err != nil {
		return nil, err
	}
	if err := d.addResults(run, o.Data || !slices.Contains(slices.Collect(maps.Values(roles)), data)); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(m.Trials, func(t runfolder.Trial) bool { return t.Error != "" }) {
		d.Warnings = append(d.Warnings, "some trials of this run failed, and a check will expect them to fail again")
	}
	d.warnOfPrograms(needs.Programs, from, roles)
	return d, d.addText(readmeName, d.readme())
}

func studyFolder(run *runfolder.Run, given string) (string, error) {
	if given != "" || run.Manifest.Origin == nil {
		return filepath.Abs(cmp.Or(given, "."))
	}
	folder := filepath.FromSlash(run.Manifest.Origin.Folder)
	if filepath.IsAbs(folder) {
		return folder, nil
	}
	dir, err := filepath.Abs(run.Dir)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	return filepath.Join(dir, folder), err
}

// commonFolder returns the nearest folder that holds the study and all its files.
// The archive has them below that one, so that "../data" still leads there.
func commonFolder(from string, paths []string) (string, error) {
	root := from
	for _, file := range paths {
		for !IsWithin(root, file) {
			if root == filepath.Dir(root) {
				return "", fmt.Errorf("%s is on another drive than the study; move it, and run the study again", file)
			}
			root = filepath.Dir(root)
		}
	}
	return root, nil
}

func placeIn(root, file string) string {
	within, _ := filepath.Rel(root, file)
	return path.Join(studyRoot, filepath.ToSlash(within))
}

// IsWithin reports whether a file lies in a folder.
func IsWithin(dir, file string) bool {
	dir, _ = filepath.Abs(dir)
	file, _ = filepath.Abs(file)
	within, err := filepath.Rel(dir, file)
	return err == nil && filepath.IsLocal(within)
}

// hashed lists the files of which the run has a hash.
func hashed(m *runfolder.Manifest) []runfolder.Input {
	if m.Origin == nil {
		return m.Inputs
	}
	return slices.Concat(m.Inputs, m.Origin.Files)
}

// hashesAtRun returns what the run noted for a file. A study that has moved away
// from an absolute path knows it only by its last name.
func hashesAtRun(m *runfolder.Manifest, from, file string) (sums []string, exact bool) {
	name, _ := filepath.Rel(from, file)
	for _, in := range hashed(m) {
		if in.Path == filepath.ToSlash(name) {
			return []string{in.SHA256}, true
		}
		if path.Base(in.Path) == filepath.Base(file) && !IsWithin(from, file) {
			sums = append(sums, in.SHA256)
		}
	}
	return sums, false
}

const remedy = "if the study or the run folder has moved, name the study's folder with --from"

func (d *Draft) addNamed(m *runfolder.Manifest, from, file, place string, wanted bool) error {
	sums, exact := hashesAtRun(m, from, file)
	f, err := describe(file, place)
	switch {
	case errors.Is(err, fs.ErrNotExist) && exact && !wanted:
		// What stays out is known by its hash alone.
		d.LeftOut = append(d.LeftOut, File{Path: place, Bytes: unknownSize, SHA256: sums[0]})
		return nil
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("the study names %s, which is not there; %s", file, remedy)
	case err != nil:
		return err
	case sums != nil && !slices.Contains(sums, f.SHA256):
		return fmt.Errorf("%s has changed since the run; restore it, or run the study again", file)
	case sums == nil && sqlite.HasLog(file):
		return fmt.Errorf("%s is in use, or was when its program was killed; close it, or list it with erlab links list", file)
	case sums == nil && m.Origin == nil:
		d.Warnings = append(d.Warnings, file+": this run is of an older erlab, and cannot tell whether the file has changed since")
	}
	if wanted {
		d.Files, d.sources[place] = append(d.Files, f), file
	} else {
		d.LeftOut = append(d.LeftOut, f)
	}
	return nil
}

// checkNoneIsLost finds a program that has gone: only while it is there can an
// argument be told to be a file.
func (d *Draft) checkNoneIsLost(m *runfolder.Manifest, from string) error {
	if m.Origin == nil {
		return nil
	}
	for _, in := range m.Origin.Files {
		if !slices.ContainsFunc(slices.Concat(d.Files, d.LeftOut), func(f File) bool { return f.SHA256 == in.SHA256 }) {
			return fmt.Errorf("the run used %s, which is not there; %s", filepath.Join(from, filepath.FromSlash(in.Path)), remedy)
		}
	}
	return nil
}

const unknownSize = -1

func describe(file, place string) (File, error) {
	info, err := os.Stat(file)
	if err != nil {
		return File{}, err
	}
	if !info.Mode().IsRegular() {
		return File{}, fmt.Errorf("%s is a folder, pipe or device, not a file", file)
	}
	if !isSafe(place) {
		return File{}, fmt.Errorf("%s has a name that an archive cannot hold; rename it, and run the study again", file)
	}
	f := File{Path: place, Executable: info.Mode()&0o100 != 0}
	f.Bytes, f.SHA256, err = Hash(file)
	return f, err
}

// addResults takes what holds no record. The report does show some.
func (d *Draft) addResults(run *runfolder.Run, withReport bool) error {
	patterns := []string{"results.csv", "timings.csv", "speedup.csv", "workers.csv", "source-pairs.csv", "tables/*", "plots/*"}
	if withReport {
		patterns = append(patterns, "report.html")
	}
	for _, pattern := range patterns {
		names, _ := fs.Glob(os.DirFS(run.Dir), pattern) // it fails only on a bad pattern
		for _, name := range names {
			file := filepath.Join(run.Dir, name)
			if !slices.Contains([]string{".csv", ".tex", ".md", ".svg", ".pdf", ".html"}, path.Ext(name)) {
				continue
			}
			f, err := describe(file, "results/"+name)
			if err != nil {
				return err
			}
			d.Files, d.sources[f.Path] = append(d.Files, f), file
		}
	}
	return nil
}

// warnOfPrograms points at what a command needs and the bundle cannot hold.
func (d *Draft) warnOfPrograms(programs [][]string, from string, roles map[string]role) {
	for _, command := range programs {
		for _, arg := range command {
			file := arg
			if !filepath.IsAbs(arg) {
				file = filepath.Join(from, arg)
			}
			_, named := roles[file]
			info, err := os.Stat(file)
			if named || err != nil || arg == "" || !info.IsDir() && arg == filepath.Base(arg) {
				continue
			}
			if warning := arg + " is not in the bundle, so a check needs its own; files of yours go in if depends lists them"; !slices.Contains(d.Warnings, warning) {
				d.Warnings = append(d.Warnings, warning)
			}
		}
	}
}
