// Package experiments holds the studies that ship with erlab. A study is a YAML
// file in this folder, and its first comment line says what it shows.
package experiments

import (
	"embed"
	"strings"
)

//go:embed *.yaml
var files embed.FS

// A Study is a shipped study.
type Study struct {
	Name, About string
	// YAML is the study file, for harness.Parse.
	YAML []byte
}

// All lists the shipped studies by name.
func All() []Study {
	// Reading what is embedded cannot fail.
	entries, _ := files.ReadDir(".")
	var studies []Study
	for _, entry := range entries {
		study, _ := Lookup(strings.TrimSuffix(entry.Name(), ".yaml"))
		studies = append(studies, study)
	}
	return studies
}

// Lookup returns the shipped study of that name.
func Lookup(name string) (Study, bool) {
	text, err := files.ReadFile(name + ".yaml")
	first, _, _ := strings.Cut(string(text), "\n")
	return Study{Name: name, About: strings.TrimSpace(strings.TrimPrefix(first, "#")), YAML: text}, err == nil
}
