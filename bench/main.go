// Bench measures erlab beside its peers, and against itself. Each line that it
// prints is a ratio of two measurements from one run on one machine.
//
//	go run . -list
//	go run . -run 'duckdb/.*/1M'
//	go run . -run 'sweep|cores' -scale 0.1
//
// Every contestant runs in a process of its own, so that its peak memory is its
// own. A line against a peer is printed only if both found the same links with
// the same similarities. Bench exits 1 if a measurement fails or, at full size,
// misses its target.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"runtime"
)

// A bench is one run of the program.
type bench struct {
	ctx          context.Context
	dir          string
	erlab        string
	python       string
	scale        float64
	repeat       int
	missedTarget bool
}

func main() {
	if request := os.Getenv(contestantVariable); request != "" {
		exitIf(serve(request))
		return
	}
	b := &bench{}
	choice := flag.String("run", "", "measure only the lines whose names match this `regexp`")
	list := flag.Bool("list", false, "list the lines, and measure nothing")
	flag.Float64Var(&b.scale, "scale", 1, "multiply the number of generated records by this `factor`")
	flag.IntVar(&b.repeat, "repeat", 1, "take the median of this `number` of interleaved runs")
	flag.StringVar(&b.dir, "dir", "", "keep generated files in this `folder`, and use them again (default: a temporary one)")
	flag.StringVar(&b.erlab, "erlab", "", "the erlab `binary` (default: build it from the folder above)")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python `program` that has scikit-learn")
	flag.Parse()
	chosen, err := choose(*choice)
	exitIf(err)
	switch {
	case flag.NArg() > 0 || b.scale <= 0 || b.repeat < 1:
		exitIf(errors.New("want no arguments, and -scale and -repeat above 0"))
	case *list:
		for _, l := range chosen {
			fmt.Printf("%-34s %s\n", l.name, l.about)
		}
	default:
		exitIf(b.measure(chosen))
	}
}

func exitIf(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func choose(pattern string) (chosen []line, err error) {
	matches, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("-run: %w", err)
	}
	for _, l := range lines() {
		if matches.MatchString(l.name) {
			chosen = append(chosen, l)
		}
	}
	if chosen == nil {
		return nil, fmt.Errorf("-run: no line matches %q; see -list", pattern)
	}
	return chosen, nil
}

func (b *bench) measure(chosen []line) (err error) {
	var stop context.CancelFunc
	b.ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if b.dir == "" {
		if b.dir, err = os.MkdirTemp("", "erlab-bench-"); err != nil {
			return err
		}
		defer os.RemoveAll(b.dir)
	} else if err := os.MkdirAll(b.dir, 0o755); err != nil {
		return err
	}
	fmt.Printf("%s/%s, %d cores, scale %g, median of %d\n", runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), b.scale, b.repeat)
	var failures []error
	for _, l := range chosen {
		if err := l.measure(b, l.name); b.ctx.Err() != nil {
			return b.ctx.Err()
		} else if err != nil {
			fmt.Printf("%-42s failed\n", l.name)
			failures = append(failures, fmt.Errorf("%s: %w", l.name, err))
		}
	}
	if b.missedTarget {
		failures = append(failures, errors.New("a target was missed"))
	}
	return errors.Join(failures...)
}

// A target is a bound on a ratio. The zero target is none.
type target struct{ atLeast, atMost float64 }

// report prints one ratio. Targets hold for the full size only.
func (b *bench) report(name string, ratio float64, t target, format string, details ...any) {
	verdict := ""
	switch {
	case t.atLeast > 0:
		verdict = fmt.Sprintf(">= %g", t.atLeast)
	case t.atMost > 0:
		verdict = fmt.Sprintf("<= %g", t.atMost)
	}
	switch {
	case verdict == "" || b.scale != 1:
	case ratio >= t.atLeast && (t.atMost == 0 || ratio <= t.atMost):
		verdict += " met"
	default:
		verdict, b.missedTarget = verdict+" MISSED", true
	}
	fmt.Printf("%-42s %7.3f  %-15s %s\n", name, ratio, verdict, fmt.Sprintf(format, details...))
}
