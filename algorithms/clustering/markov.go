package clustering

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/erlab-go/erlab/algorithms/internal/portable"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
	"github.com/erlab-go/erlab/internal/sys/unionfind"
)

// MarkovSettings are the options of markov.
type MarkovSettings struct {
	Inflation float64 `json:"inflation" min:"1.01" max:"30" doc:"The power that sharpens the flow; a higher one gives smaller clusters."`
}

// markov follows random walks along the links. Each record has a column of the
// chances of where a walk from it ends, and begins with a loop as heavy as its
// strongest link. A round squares that matrix (expansion), drops its tiny entries,
// and raises the others to a power (inflation). In the end each record flows to a
// few attractors, and those that share them are a cluster.
var markovAlgorithm = configured(Algorithm{
	Name:  "markov",
	Idea:  "Markov clustering: random walks along the links are sharpened until each stays in one cluster.",
	Cost:  "for each record and round, about the square of the records near it",
	Paper: `van Dongen, "Graph Clustering by Flow Simulation"`,
	Local: true,
}, MarkovSettings{Inflation: 2}, markov)

// The pruning and the end are those of the program mcl, by default. A column
// loses the entries below leastChance, and all but its selected largest. If it then
// has less than keptMass, it gets its recovered largest back.
const (
	leastChance         = 1e-4
	selected, recovered = 1100, 1400
	keptMass            = 0.9
	settledChaos        = 1e-4
	mostMarkovRounds    = 10_000
)

// A component is too large if its mean link is at a record with more than
// mostMarkovDegree links, as in a hub, or if its matrix outgrows both of the others.
var mostMarkovDegree, leastMarkovEntries, markovEntriesPerLink int64 = 500, 1 << 24, 64

func markov(ctx context.Context, in Input, s MarkovSettings) (Result, error) {
	labels, f := unplaced(in.Table.Len()), flow{inflation: s.Inflation}
	var tooLarge [][]int32
	err := eachNetwork(ctx, len(labels), in.Links, func(g network) {
		if f.settle(ctx, g) {
			relabel(labels, g.members, f.clusters())
		} else {
			tooLarge = append(tooLarge, g.members)
		}
	})
	if err == nil && len(tooLarge) > 0 {
		fallback := majority(len(labels), in.Links)
		for _, r := range slices.Concat(tooLarge...) {
			labels[r] = fallback[r]
		}
	}
	return Result{Clustering: records.FromLabels(labels), Fallbacks: len(tooLarge)}, err
}

// A chance is an entry of a column. Single precision is what mcl keeps.
type chance struct {
	to    int32
	value float32
}

// A flowMatrix is stored by column.
type flowMatrix struct {
	ends    []int
	entries []chance
}

func (m *flowMatrix) reset() { m.ends, m.entries = append(m.ends[:0], 0), m.entries[:0] }

func (m *flowMatrix) column(v int32) []chance { return m.entries[m.ends[v]:m.ends[v+1]] }

// add appends a column, scaled so that it sums to 1.
func (m *flowMatrix) add(column []chance) {
	total := massOf(column)
	for _, c := range column {
		if c.value = float32(float64(c.value) / total); c.value > 0 {
			m.entries = append(m.entries, c)
		}
	}
	m.ends = append(m.ends, len(m.entries))
}

func massOf(column []chance) (mass float64) {
	for _, c := range column {
		mass += float64(c.value)
	}
	return mass
}

// A flow is the matrix of one component after another.
type flow struct {
	inflation float64
	now, next flowMatrix
	// sums is all zeros between columns.
	sums    []float64
	touched []int32
	column  []chance
}

// settle runs rounds until nothing changes. It reports false if the network is too large.
func (f *flow) settle(ctx context.Context, g network) bool {
	var squares int64
	for v := range g.len() {
		squares += int64(len(g.of(v))) * int64(len(g.of(v)))
	}
	if squares > mostMarkovDegree*2*g.links() {
		return false
	}
	f.now.reset()
	for v := range g.len() {
		loop := float32(0)
		f.column = f.column[:0]
		for _, a := range g.of(v) {
			f.column, loop = append(f.column, chance{a.to, float32(a.sim)}), max(loop, float32(a.sim))
		}
		f.column = append(f.column, chance{v, cmp.Or(loop, 1)})
		f.now.add(f.column)
	}
	f.sums, f.touched = reuse.Zeroed(f.sums, len(g.members)), reuse.Zeroed(f.touched, len(g.members)+1)
	for range mostMarkovRounds {
		chaos := 0.0
		f.next.reset()
		for v := range g.len() {
			if int64(len(f.next.entries)) > max(leastMarkovEntries, markovEntriesPerLink*g.links()) || v%1024 == 1023 && ctx.Err() != nil {
				return false
			}
			chaos = max(chaos, f.inflate(prune(f.expand(v))))
		}
		if f.now, f.next = f.next, f.now; chaos < settledChaos {
			break
		}
	}
	return true
}

// expand returns a column of the matrix's square.
func (f *flow) expand(v int32) []chance {
	sums, touched, count := f.sums, f.touched, 0
	for _, first := range f.now.column(v) {
		weight := float64(first.value)
		for _, second := range f.now.column(first.to) {
			sum := sums[second.to]
			if touched[count] = second.to; math.Float64bits(sum) == 0 {
				count++
			}
			// A product of two float32s is exact, so it cannot matter whether a processor fuses this.
			sums[second.to] = sum + weight*float64(second.value)
		}
	}
	f.column = f.column[:0]
	for _, to := range touched[:count] {
		f.column, sums[to] = append(f.column, chance{to, float32(sums[to])}), 0
	}
	return f.column
}

// prune reorders a column, and returns the part of it that stays.
func prune(column []chance) []chance {
	kept := moveUpFrom(column, leastChance)
	if len(kept) > selected && (len(kept) >= recovered || massOf(kept) >= keptMass) {
		kept = largest(kept, selected)
	}
	if len(kept) < min(recovered, len(column)) && massOf(kept) < keptMass {
		return largest(column, recovered)
	}
	return kept
}

// moveUpFrom brings the entries that reach least to the front, and returns them.
func moveUpFrom(column []chance, least float32) []chance {
	n := 0
	for i, c := range column {
		if c.value >= least {
			column[i], column[n] = column[n], c
			n++
		}
	}
	return column[:n]
}

// largest is moveUpFrom for the value of the n-th largest entry, so it keeps ties.
func largest(column []chance, n int) []chance {
	if len(column) <= n {
		return column
	}
	for part := column; ; {
		pivot := part[len(part)/2].value
		reach := moveUpFrom(part, pivot)
		above := moveUpFrom(reach, math.Nextafter32(pivot, 2))
		switch {
		case n <= len(above):
			part = above
		case n > len(reach):
			part, n = part[len(reach):], n-len(reach)
		default:
			return moveUpFrom(column, pivot)
		}
	}
}

// inflate adds a column to the next matrix, and returns its chaos: how far it was
// from having all its entries equal.
func (f *flow) inflate(column []chance) float64 {
	mass, squares := massOf(column), 0.0
	top := float64(slices.MaxFunc(column, func(x, y chance) int { return cmp.Compare(x.value, y.value) }).value)
	for i, c := range column {
		squares += float64(c.value) * float64(c.value)
		// Scaled to the largest, no column can vanish under a high power.
		if x := float64(c.value) / top; f.inflation == 2 {
			column[i].value = float32(x * x)
		} else {
			column[i].value = float32(portable.Pow(x, f.inflation))
		}
	}
	f.next.add(column)
	return (top/mass - squares/(mass*mass)) * float64(len(column))
}

// clusters labels the nodes of a settled flow. An attractor is a node that keeps
// its own share of its flow, and attractors that flow to each other are one system.
// A node that flows to several systems alike goes to the one with the first attractor.
func (f *flow) clusters() []int32 {
	n := int32(len(f.now.ends) - 1)
	sets := unionfind.New(int(n))
	for v := range n {
		column := f.now.column(v)
		top := slices.MaxFunc(column, func(x, y chance) int { return cmp.Compare(x.value, y.value) })
		targets := moveUpFrom(column, top.value/2)
		if !slices.ContainsFunc(targets, func(c chance) bool { return c.to == v }) {
			sets.Union(v, slices.MinFunc(targets, func(x, y chance) int { return int(x.to - y.to) }).to)
			continue
		}
		for _, c := range targets {
			sets.Union(v, c.to)
		}
	}
	return sets.Labels()
}
