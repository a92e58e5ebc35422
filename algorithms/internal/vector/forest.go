package vector

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

const (
	// leafSize bounds the groups in which all pairs are compared.
	leafSize = 96
	// forestSize is how many trees are grown at once.
	forestSize = 8
)

// A tree is a random projection tree (Dasgupta and Freund, "Random projection
// trees and low dimensional manifolds"): rows in one leaf tend to be near.
type tree struct {
	rows []int32
	ends []int32 // where each leaf ends in rows
}

func growTree(m Matrix, seed, number uint64) tree {
	g := grower{
		m: m, random: rand.New(rand.NewPCG(seed, number)), tree: tree{rows: sequence(m.Len())},
		direction: make([]float32, m.stride), dots: make([]float32, m.Len()),
	}
	g.split(0, m.Len())
	return g.tree
}

type grower struct {
	tree
	m               Matrix
	random          *rand.Rand
	direction, dots []float32
}

// split parts rows[lo:hi] by which of two random members each is nearer to.
func (g *grower) split(lo, hi int) {
	rows := g.rows[lo:hi]
	if len(rows) <= leafSize {
		g.ends = append(g.ends, int32(hi))
		return
	}
	g.m.Combine(g.direction, []float32{1, -1}, []int32{rows[g.random.IntN(len(rows))], rows[g.random.IntN(len(rows))]})
	g.m.Dots(g.dots, g.direction, rows)
	left := 0
	for i := range rows {
		if g.dots[i] < 0 {
			rows[left], rows[i] = rows[i], rows[left]
			g.dots[left], g.dots[i] = g.dots[i], g.dots[left]
			left++
		}
	}
	if min(left, len(rows)-left) < len(rows)/16 {
		// The median keeps the depth logarithmic, even among equal rows.
		sortByDot(rows, g.dots)
		left = len(rows) / 2
	}
	g.split(lo, lo+left)
	g.split(lo+left, hi)
}

func sortByDot(rows []int32, dots []float32) {
	pairs := make([]Neighbour, len(rows))
	for i, row := range rows {
		pairs[i] = Neighbour{row, dots[i]}
	}
	slices.SortFunc(pairs, func(a, b Neighbour) int { return cmp.Or(cmp.Compare(a.Dot, b.Dot), cmp.Compare(a.Row, b.Row)) })
	for i, pair := range pairs {
		rows[i] = pair.Row
	}
}

// addTrees offers each row's list the rows that share a leaf with it, in any of
// several new trees.
func addTrees(ctx context.Context, m Matrix, lists []best, seed uint64, grown int) error {
	forest := make([]tree, forestSize)
	err := Each(ctx, len(forest), 1, func() func(lo, hi int32) {
		return func(t, _ int32) { forest[t] = growTree(m, seed, uint64(grown+int(t)+1)) }
	})
	for _, t := range forest {
		if err != nil {
			break
		}
		err = Each(ctx, len(t.ends), 1, func() func(lo, hi int32) {
			return func(leaf, _ int32) {
				rows := t.rows[:t.ends[leaf]]
				if leaf > 0 {
					rows = rows[t.ends[leaf-1]:]
				}
				comparePairs(m, lists, rows)
			}
		})
	}
	return err
}

// comparePairs offers each row of a leaf to the lists of the others.
func comparePairs(m Matrix, lists []best, rows []int32) {
	var dots, floors [leafSize]float32
	m.Prefetch(rows)
	for i, row := range rows {
		floors[i] = lists[row].floor()
	}
	offer := func(to, other int, dot float32) {
		if list, n := &lists[rows[to]], (Neighbour{rows[other], dot}); list.wants(n) {
			list.insert(n)
			floors[to] = list.floor()
		}
	}
	for i, row := range rows {
		m.Dots(dots[:], m.Padded(row), rows[:i])
		for j, dot := range dots[:i] {
			if dot >= floors[i] {
				offer(i, j, dot)
			}
			if dot >= floors[j] {
				offer(j, i, dot)
			}
		}
	}
}

func sequence(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}
