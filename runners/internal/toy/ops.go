// Package toy holds small ops, and the tests that every runner must pass.
package toy

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/erlab-go/erlab/runners"
)

// A Number is a value.
type Number int64

// Encode implements [runners.Value].
func (n Number) Encode(w io.Writer) error { return json.NewEncoder(w).Encode(n) }

// Size implements [runners.Value].
func (Number) Size() int64 { return 8 }

// Decode reads a Number.
func Decode(r io.Reader) (n Number, err error) {
	err = json.NewDecoder(r).Decode(&n)
	return n, err
}

// A Sum is a shard that adds 1 to Terms, each in a nested shard.
type Sum struct {
	// Name keeps apart the keys, journal and gate of each test.
	Name  string
	Terms int
	// If Gate is set, that many terms start and end, and the rest wait for [Open].
	Gate int
	// Each term sleeps for Sleep. The term Fails fails, and Exits ends its process.
	Sleep        time.Duration
	Fails, Exits int
	// Depth puts that many levels of single shards between the sum and its terms.
	Depth int
}

// Shard returns the sum as a shard.
func (s Sum) Shard() runners.Shard { return s.shard("sum", nil) }

// Term returns the shard whose output is n.
func (s Sum) Term(n int) runners.Shard { return s.shard("term", Number(n)) }

// Want is the sum's output.
func (s Sum) Want() Number { return Number(s.Terms * (s.Terms + 1) / 2) }

func (s Sum) shard(op string, input runners.Value) runners.Shard {
	args, _ := json.Marshal(s)
	return runners.Shard{Key: runners.NewKey(op, string(args), fmt.Sprint(input)), Op: op, Args: args, Input: input}
}

// Ops returns the ops. They keep their journals and gates in dir, so that a
// test can watch and hold shards in other processes.
func Ops(dir string) map[string]runners.Op {
	decoded := func(op func(context.Context, *runners.Env, runners.Shard, Sum, string) (runners.Value, error)) runners.Op {
		return func(ctx context.Context, env *runners.Env, shard runners.Shard) (runners.Value, error) {
			var s Sum
			if err := json.Unmarshal(shard.Args, &s); err != nil {
				return nil, err
			}
			return op(ctx, env, shard, s, dir)
		}
	}
	return map[string]runners.Op{
		"sum": decoded(sum), "term": decoded(term),
		"panic": func(context.Context, *runners.Env, runners.Shard) (runners.Value, error) { panic("on purpose") },
	}
}

func sum(ctx context.Context, env *runners.Env, _ runners.Shard, s Sum, dir string) (runners.Value, error) {
	host, _ := os.Hostname()
	if err := note(dir, s, "sum on "+host); err != nil {
		return nil, err
	}
	var shards []runners.Shard
	if s.Depth > 0 {
		s.Depth--
		shards = append(shards, s.Shard())
	} else {
		for n := 1; n <= s.Terms; n++ {
			shards = append(shards, s.Term(n))
		}
	}
	var failed error
	err := env.Runner.Run(ctx, shards, func(_ int, o runners.Outcome) { failed = errors.Join(failed, o.Err) })
	if err = errors.Join(err, failed); err != nil {
		return nil, err
	}
	var total Number
	for _, shard := range shards {
		n, err := runners.Get(ctx, env.Store, shard.Key, Decode)
		if err != nil {
			return nil, err
		}
		total += n
	}
	return total, nil
}

func term(ctx context.Context, env *runners.Env, shard runners.Shard, s Sum, dir string) (runners.Value, error) {
	n, err := runners.InputOf(ctx, env, shard, Decode)
	if err == nil {
		err = note(dir, s, fmt.Sprint("term ", n))
	}
	switch {
	case err != nil:
		return nil, err
	case int(n) == s.Fails:
		return nil, fmt.Errorf("term %d is unlucky", n)
	case int(n) == s.Exits:
		os.Exit(3)
	}
	time.Sleep(s.Sleep)
	for held := s.Gate > 0 && slices.Index(Started(dir, s), int(n)) >= s.Gate; held && ctx.Err() == nil; {
		if _, err := os.Stat(filepath.Join(dir, s.Name+".open")); err == nil {
			break
		}
		time.Sleep(50 * time.Millisecond)
	}
	return n, ctx.Err()
}

// Open lets the sum's terms pass its gate.
func Open(dir string, s Sum) error {
	return os.WriteFile(filepath.Join(dir, s.Name+".open"), nil, 0o666)
}

func note(dir string, s Sum, event string) error {
	file, err := os.OpenFile(filepath.Join(dir, s.Name+".journal"), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(event + "\n")
	return errors.Join(err, file.Close())
}

// Journal counts how often each of the sum's shards has started, as "term N"
// or "sum on HOST".
func Journal(dir string, s Sum) map[string]int {
	counts := map[string]int{}
	for _, event := range events(dir, s) {
		counts[event]++
	}
	return counts
}

// Started lists the sum's terms in the order in which they have started.
func Started(dir string, s Sum) (terms []int) {
	for _, event := range events(dir, s) {
		if n, err := strconv.Atoi(strings.TrimPrefix(event, "term ")); err == nil {
			terms = append(terms, n)
		}
	}
	return terms
}

func events(dir string, s Sum) []string {
	data, _ := os.ReadFile(filepath.Join(dir, s.Name+".journal"))
	return strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
}
