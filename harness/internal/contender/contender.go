// Package contender runs an outside program as a clustering algorithm. The
// program gets records and links as CSV files, never the truth, and writes a
// file of clusters.
package contender

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/harness/runfolder"
	"github.com/erlab-go/erlab/runners"
)

// Op names [Run]. Only the driver has it.
const Op = "contender"

// A Recipe is one run of a program, or the reading of a saved answer.
type Recipe struct {
	Data  runners.Key
	Links runners.Key
	// Least is the similarity from which links are handed over.
	Least     records.Similarity
	Threshold records.Similarity
	Seed      uint64
	Command   []string
	Saved     string
	Dir       string
	Timeout   time.Duration
	// Version is the hashes of the files that the answer depends on, or a random
	// text if it must not be cached.
	Version []string
}

// A Failure is a program that gave no usable answer, with the end of what it
// wrote on standard error.
type Failure struct {
	Cause  error
	Stderr string
}

func (f *Failure) Error() string {
	lines := strings.Split(strings.TrimSpace(f.Stderr), "\n")
	if last := lines[len(lines)-1]; last != "" {
		return fmt.Sprintf("%v; its standard error ends: %.300s", f.Cause, last)
	}
	return f.Cause.Error()
}

// Run gets a contender's clusters.
func Run(ctx context.Context, env *runners.Env, _ runners.Key, r Recipe) (*stage.Clustered, error) {
	data, err := runners.Get(ctx, env.Store, r.Data, runfolder.DecodeData)
	if err != nil {
		return nil, err
	}
	c := new(stage.Clustered)
	if r.Saved != "" {
		c.Clustering, c.Warnings, err = datasets.ReadClusters(r.Saved, data.Table)
		return c, err
	}
	links, err := stage.GetLinks(ctx, env.Store, r.Links)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "erlab-contender-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	args, err := r.prepare(dir, data.Table, links.At(r.Least))
	if err != nil {
		return nil, err
	}
	stderr := new(tail)
	if c.Account, err = r.execute(ctx, args, stderr); err == nil {
		c.Clustering, c.Warnings, err = readAnswer(dir, data.Table)
	}
	if err != nil {
		return nil, &Failure{err, string(stderr.text)}
	}
	return c, nil
}

const answerFile = "out.csv"

// prepare writes the files that the command mentions, and fills in its arguments.
func (r Recipe) prepare(dir string, table *records.Table, links []records.Link) ([]string, error) {
	recordsPath, linksPath := filepath.Join(dir, "records.csv"), filepath.Join(dir, "links.csv")
	command := strings.Join(r.Command, " ")
	if strings.Contains(command, "{records}") {
		if err := writeRecords(recordsPath, table); err != nil {
			return nil, err
		}
	}
	if strings.Contains(command, "{links}") {
		if err := writeLinks(linksPath, table, links); err != nil {
			return nil, err
		}
	}
	fill := strings.NewReplacer("{records}", recordsPath, "{links}", linksPath, "{out}", filepath.Join(dir, answerFile),
		"{threshold}", r.Threshold.String(), "{seed}", strconv.FormatUint(r.Seed, 10))
	args := make([]string, len(r.Command))
	for i, arg := range r.Command {
		args[i] = fill.Replace(arg)
	}
	return args, nil
}

func (r Recipe) execute(ctx context.Context, args []string, stderr *tail) (account stage.Account, err error) {
	limited, cancel := context.WithTimeout(ctx, r.Timeout)
	defer cancel()
	cmd := exec.CommandContext(limited, args[0], args[1:]...)
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = r.Dir, stderr, time.Second
	endChildren := isolate(cmd)
	start := time.Now()
	err = cmd.Run()
	account.Seconds = time.Since(start).Seconds()
	endChildren()
	switch {
	case ctx.Err() != nil:
		return account, ctx.Err()
	case err != nil && limited.Err() != nil:
		return account, fmt.Errorf("%s passed its time limit of %v", args[0], r.Timeout)
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		return account, fmt.Errorf("%s: %w", args[0], err)
	}
	state := cmd.ProcessState
	account.CPUSeconds, account.PeakBytes = (state.UserTime() + state.SystemTime()).Seconds(), peakBytes(state)
	return account, nil
}

// readAnswer words its messages without the temporary folder, so that they are
// the same on every run.
func readAnswer(dir string, table *records.Table) (records.Clustering, []string, error) {
	path := filepath.Join(dir, answerFile)
	if _, err := os.Stat(path); err != nil {
		return records.Clustering{}, nil, errors.New("the program did not write {out}")
	}
	c, warnings, err := datasets.ReadClusters(path, table)
	if err != nil {
		return c, nil, errors.New(strings.ReplaceAll(err.Error(), path, "{out}"))
	}
	for i, warning := range warnings {
		warnings[i] = strings.ReplaceAll(warning, path, "{out}")
	}
	return c, warnings, nil
}

// A tail keeps the end of what is written to it.
type tail struct{ text []byte }

func (t *tail) Write(p []byte) (int, error) {
	const kept = 64 << 10
	if t.text = append(t.text, p...); len(t.text) > kept {
		t.text = t.text[len(t.text)-kept:]
	}
	return len(p), nil
}
