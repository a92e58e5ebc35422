package harness_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/erlab-go/erlab/algorithms/clustering"
	"github.com/erlab-go/erlab/harness"
)

// pairUp joins two records if both are still alone, strongest link first.
// Records that it leaves out become singletons.
func pairUp(_ context.Context, in clustering.Input) (clustering.Result, error) {
	var result clustering.Result
	taken := make([]bool, in.Table.Len())
	for _, link := range in.Links {
		if !taken[link.A] && !taken[link.B] {
			taken[link.A], taken[link.B] = true, true
			result.Clustering.Add(link.A, link.B)
		}
	}
	return result, nil
}

func init() {
	if err := clustering.Register(clustering.Algorithm{Name: "pair-up", Run: pairUp}); err != nil {
		log.Fatal(err)
	}
}

// A program registers its own algorithm, and runs it beside a built-in one.
func Example() {
	study, err := harness.Load("testdata/towns.yaml", "algorithm=[pair-up, clip]")
	if err != nil {
		log.Fatal(err)
	}
	out, err := os.MkdirTemp("", "towns")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(out)
	run, err := study.Run(context.Background(), harness.Options{Out: out})
	if err != nil {
		log.Fatal(err)
	}
	for row := range run.Results.Rows {
		fmt.Println(run.Results.Cell(row, "algorithm"), run.Results.Cell(row, "f1"))
	}
	// Output:
	// pair-up 0.666667
	// clip 1.000000
}
