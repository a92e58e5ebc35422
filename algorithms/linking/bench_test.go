package linking

import (
	"bytes"
	"context"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/erlab-go/erlab/algorithms/blocking"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/generators"
)

func persons(b *testing.B, n int) *records.Table {
	return must(generators.Generate(b.Context(), generators.Spec{Domain: "persons", Recipe: generators.Recipe{Records: &n}}, 1)).Table
}

// BenchmarkBounds reports how many times faster Links is than scoring every
// candidate, on one core.
func BenchmarkBounds(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	table := persons(b, 3000)
	for _, measure := range []string{"jaro-winkler", "levenshtein", "damerau", "trigram", "exact"} {
		b.Run(measure, func(b *testing.B) {
			spec := Spec{Blocking: []blocking.Spec{block("none", "", "")}}
			for _, column := range []string{"name", "surname", "suburb", "postcode"} {
				spec.Compare = append(spec.Compare, compare(measure, column, ""))
			}
			m, all := matcherOf(b, table, spec), records.FromLabels(make([]int32, table.Len())).Members
			var bounded, plain time.Duration
			var candidates float64
			for b.Loop() {
				start := time.Now()
				must(m.Links(b.Context(), 850_000, 0))
				bounded, start = bounded+time.Since(start), time.Now()
				must(m.AllPairs(b.Context(), [][]int32{all}))
				plain += time.Since(start)
				candidates += float64(must(m.Count(b.Context())).Candidates)
			}
			b.ReportMetric(float64(plain)/float64(choose2(len(all))*int64(b.N))/(float64(bounded)/candidates), "times-faster")
		})
	}
}

// BenchmarkSixteenWorkers plays a fleet on one core: it times the planner's share
// and each job from its bytes, and gives each job to the first free worker. It
// reports the speedup that a runner without overhead would reach.
func BenchmarkSixteenWorkers(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for name, c := range map[string]struct {
		records  int
		blocking blocking.Spec
	}{
		"many-blocks": {800_000, block("prefix", "surname", `{"length":1}`)},
		"one-block":   {200_000, block("none", "", "")},
	} {
		b.Run(name, func(b *testing.B) {
			table := persons(b, c.records)
			spec := Spec{Blocking: []blocking.Spec{c.blocking}, Compare: []Term{compare("trigram", "name surname suburb postcode", "")}}
			for b.Loop() {
				var spread, longest time.Duration
				var count int
				var segments shelf
				fleet := func(ctx context.Context, jobs []*Job) (outputs []*Output, err error) {
					busy := make([]time.Duration, 16)
					for _, job := range jobs {
						var wire bytes.Buffer
						if err := job.EncodeShared(&wire, segments.put); err != nil {
							return nil, err
						}
						start := time.Now()
						outputs = append(outputs, must(must(DecodeSharedJob(&wire, segments.get)).Run(ctx)))
						spent := time.Since(start)
						busy[slices.Index(busy, slices.Min(busy))] += spent
						spread += spent
					}
					longest, count = longest+slices.Max(busy), count+len(jobs)
					return outputs, nil
				}
				start := time.Now()
				must(matcherOf(b, table, spec).With(fleet).Links(b.Context(), 800_000, 0))
				total := time.Since(start)
				b.ReportMetric(float64(total)/float64(total-spread+longest), "speedup")
				b.ReportMetric(100*float64(total-spread)/float64(total), "%serial")
				b.ReportMetric(float64(count), "jobs")
			}
		})
	}
}
