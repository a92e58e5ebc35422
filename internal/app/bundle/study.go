package bundle

import (
	"bytes"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/erlab-go/erlab/harness"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/internal/format/decode"
)

// A studyText is the study of a run, made fit to run elsewhere.
type studyText struct{ root *yaml.Node }

const studyName = "study.yaml"

// newStudyText drops what speaks of the author's machines and changes no result.
func newStudyText(m *runfolder.Manifest) (*studyText, error) {
	root, err := decode.Parse("the manifest's study", []byte(m.Study))
	if err != nil {
		return nil, err
	}
	root = decode.With(decode.With(root, "out", nil), "runner", nil)
	root = withoutIdleAxes(decode.With(root, "name", decode.Text(root, m.Name)))
	if cases := decode.Get(root, "cases"); cases != nil {
		for i, c := range cases.Content {
			cases.Content[i] = withoutIdleAxes(c)
		}
	}
	return &studyText{root}, nil
}

// withoutIdleAxes drops the axes that nothing refers to. A study may not have any,
// but a manifest may: it writes the sweep into every case, and --set may have
// replaced an axis's last use.
func withoutIdleAxes(study *yaml.Node) *yaml.Node {
	sweep := decode.Get(study, "sweep")
	for name := range decode.Entries(sweep) {
		use, used := regexp.MustCompile(`\$\{?`+regexp.QuoteMeta(name.Value)+`\b`), harness.IsBuiltinAxis(name.Value)
		eachScalar(decode.With(study, "expect", nil), func(n *yaml.Node) { used = used || use.MatchString(n.Value) })
		if used {
			continue
		}
		if sweep = decode.With(sweep, name.Value, nil); len(sweep.Content) == 0 {
			sweep = nil
		}
		return withoutIdleAxes(decode.With(study, "sweep", sweep))
	}
	return study
}

func eachScalar(n *yaml.Node, visit func(*yaml.Node)) {
	if n.Kind == yaml.ScalarNode {
		visit(n)
	}
	for _, child := range n.Content {
		eachScalar(child, visit)
	}
}

func (s *studyText) encode() ([]byte, error) {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := encoder.Encode(s.root); err != nil {
		return nil, err
	}
	err := encoder.Close()
	return text.Bytes(), err
}

func (s *studyText) needs(from string) (harness.Needs, error) {
	text, err := s.encode()
	if err != nil {
		return harness.Needs{}, err
	}
	study, err := harness.Parse(filepath.Join(from, studyName), text)
	if err != nil {
		return harness.Needs{}, err
	}
	return study.Needs()
}

// relate turns the absolute paths of the study's files into relative ones, and
// returns each change. A path may follow "=" in an argument, and hold a $variable.
func (s *studyText) relate(from, root string, files []string) (changes map[string]string) {
	changes = map[string]string{}
	eachScalar(s.root, func(n *yaml.Node) {
		start := 0
		if !filepath.IsAbs(n.Value) {
			start = strings.IndexByte(n.Value, '=') + 1
		}
		name := n.Value[start:]
		fixed, _, varies := strings.Cut(filepath.Clean(name), "$")
		isOurs := func(file string) bool {
			return file == filepath.Clean(name) || varies && strings.HasPrefix(file, fixed)
		}
		// An axis may hold the folders, and the paths begin with its variable.
		isAbove := func(file string) bool { return len(fixed) > 1 && IsWithin(root, fixed) && IsWithin(fixed, file) }
		if !filepath.IsAbs(name) || !slices.ContainsFunc(files, isOurs) && !slices.ContainsFunc(files, isAbove) {
			return
		}
		if relative, err := filepath.Rel(from, name); err == nil {
			if relative = filepath.ToSlash(relative); !strings.HasPrefix(relative, "..") {
				relative = "./" + relative // a program without it would be looked for on the PATH
			}
			changes[name], n.Value = relative, n.Value[:start]+relative
		}
	})
	return changes
}

func (d *Draft) addStudy(s *studyText, from, root string, files []string) error {
	d.Paths = s.relate(from, root, files)
	needs, err := s.needs(from)
	if err != nil {
		return err
	}
	text, err := s.encode()
	if err != nil {
		return err
	}
	name := studyName
	for slices.Contains(files, filepath.Join(from, name)) {
		name = "bundled-" + name
	}
	d.Study, d.Programs = path.Join(placeIn(root, from), name), needs.Programs
	return d.addText(d.Study, text)
}
