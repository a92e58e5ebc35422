package generators

import (
	"encoding/csv"
	"io"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/brianvoe/gofakeit/v6"
)

// BenchmarkStreamPersons reports the cost of a record at ten million over that
// at one million, the speed over a plain gofakeit loop, and the memory that the
// process took from the system. Run it alone, with -cpu 1 for equal cores.
func BenchmarkStreamPersons(b *testing.B) {
	var small, large, plain time.Duration
	for b.Loop() {
		// Taking turns spreads any drift of the machine over both sides.
		for range 2 {
			small += timed(func() { streamPersons(b, 1_000_000) }) / 2
			plain += timed(func() { plainLoop(b, 1_000_000) }) / 2
		}
		large += timed(func() { streamPersons(b, 10_000_000) }) / 10
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(large)/float64(small), "cost-10M/1M")
	b.ReportMetric(float64(plain)/float64(large), "speed/gofakeit")
	b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
	b.ReportMetric(float64(large)/1e6/float64(b.N), "ns/record")
}

// BenchmarkGeneratePersons reports the memory that a table of ten million takes to build.
func BenchmarkGeneratePersons(b *testing.B) {
	for b.Loop() {
		made, err := Generate(b.Context(), Spec{Preset: "P2"}, 1)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(made.Table.Size())/1e6, "table-MB")
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
}

func timed(work func()) time.Duration {
	runtime.GC()
	start := time.Now()
	work()
	return time.Since(start)
}

func streamPersons(b *testing.B, records int) {
	plan, err := NewPlan(sized("persons", records), 1)
	if err == nil {
		_, err = plan.Write(b.Context(), Output{Writer: io.Discard})
	}
	if err != nil {
		b.Fatal(err)
	}
}

// plainLoop writes the same columns, with neither duplicates nor errors.
func plainLoop(b *testing.B, records int) {
	fake, w := gofakeit.NewUnlocked(1), csv.NewWriter(io.Discard)
	from, to := time.Date(1925, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(2005, 12, 31, 0, 0, 0, 0, time.UTC)
	for i := range records {
		id := strconv.Itoa(i)
		if err := w.Write([]string{
			"s1", id, id, fake.FirstName(), fake.LastName(), fake.City(), fake.Zip(),
			fake.DateRange(from, to).Format(time.DateOnly), fake.Street(),
		}); err != nil {
			b.Fatal(err)
		}
	}
	w.Flush()
}
