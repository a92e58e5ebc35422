package clustering

import (
	"cmp"
	"context"

	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// A network may take this many steps, each a look at one arc, to find a best
// matching, and as many again to break its ties. Steps, unlike time, give the same
// answer on every machine.
var leastMatchingSteps, matchingStepsPerLink int64 = 100_000_000, 2000

// A bipartite finds the matching of greatest weight in a network of offers. Its
// rows are the new records, and its columns the clusters. Any may stay unmatched.
//
// Each node has a dual of at least 0, and the duals of an arc's ends add up to at
// least its weight. If they add up to just that, the arc is tight. A matching is a
// best one exactly if its arcs are tight and its unmatched nodes have dual 0.
type bipartite struct {
	isNew     func(record int32) bool
	fallbacks int

	g     network
	rows  []int32
	isRow []bool
	// mate is -1 for a node that is unmatched.
	mate  []int32
	dual  []int64
	steps int64

	// A node belongs to the current search if seen equals search. It was then
	// reached from the node from, at that distance.
	search     int32
	seen, from []int32
	distance   []int64
	reached    []int32
	nearest    queue[reachedColumn]
	// part is the same for all nodes that may lie on one cycle, and -1 for those whose mate is final.
	part []int32
}

type reachedColumn struct {
	distance int64
	// order makes the search go breadth first among equal distances.
	order, column int32
}

func (m *bipartite) reset(g network) {
	n := len(g.members)
	m.g, m.rows, m.isRow, m.search = g, m.rows[:0], reuse.Zeroed(m.isRow, n), 0
	m.mate, m.dual, m.distance = reuse.Zeroed(m.mate, n), reuse.Zeroed(m.dual, n), reuse.Zeroed(m.distance, n)
	// One more node stands for being unmatched.
	m.seen, m.from, m.part = reuse.Zeroed(m.seen, n+1), reuse.Zeroed(m.from, n+1), reuse.Zeroed(m.part, n+1)
	for v, r := range g.members {
		if m.mate[v], m.isRow[v] = -1, m.isNew(r); m.isRow[v] {
			m.rows = append(m.rows, int32(v))
		}
	}
	m.nearest.compare = func(x, y reachedColumn) int {
		if x.distance != y.distance {
			return cmp.Compare(x.distance, y.distance)
		}
		return int(x.order - y.order)
	}
}

// eachRow calls do for the rows in order, and reports whether the steps lasted.
func (m *bipartite) eachRow(ctx context.Context, do func(row int32)) bool {
	m.steps = max(leastMatchingSteps, matchingStepsPerLink*m.g.links())
	for i, row := range m.rows {
		if m.steps < 0 || i%256 == 255 && ctx.Err() != nil {
			return false
		}
		do(row)
	}
	return true
}

func (m *bipartite) maximise(ctx context.Context) bool { return m.eachRow(ctx, m.augment) }

// augment adds a row by Dijkstra's search for the cheapest way to make room. That
// ends at a free column, or at a row that gives up its own.
func (m *bipartite) augment(start int32) {
	m.search++
	m.reached, m.nearest.items = m.reached[:0], m.nearest.items[:0]
	end, least, order := start, int64(0), int32(0)
	for row, here := start, int64(0); row >= 0; row, here = m.nextRow(least) {
		here += m.dual[row]
		if here < least {
			end, least = row, here
		}
		m.steps -= int64(len(m.g.of(row)))
		for _, a := range m.g.of(row) {
			distance := here + m.dual[a.to] - int64(a.sim)
			if distance >= least || m.seen[a.to] == m.search && distance >= m.distance[a.to] {
				continue
			}
			m.seen[a.to], m.from[a.to], m.distance[a.to] = m.search, row, distance
			if order++; m.mate[a.to] < 0 {
				end, least = a.to, distance
			} else {
				m.nearest.push(reachedColumn{distance, order, a.to})
			}
		}
	}
	m.dual[start] = -least
	for _, column := range m.reached {
		m.dual[column] += least - m.distance[column]
		m.dual[m.mate[column]] -= least - m.distance[column]
	}
	column := end
	if m.isRow[end] {
		column, m.mate[end] = m.mate[end], -1
	}
	for column >= 0 {
		row := m.from[column]
		m.mate[column] = row
		column, m.mate[row] = m.mate[row], column
	}
}

// nextRow returns the mate of the nearest column and that column's distance, or -1
// if none is nearer than limit.
func (m *bipartite) nextRow(limit int64) (row int32, distance int64) {
	for len(m.nearest.items) > 0 && m.nearest.items[0].distance < limit {
		if top := m.nearest.pop(); top.distance == m.distance[top.column] {
			m.reached = append(m.reached, top.column)
			return m.mate[top.column], top.distance
		}
	}
	return -1, 0
}

// breakTies gives each row in turn the first column that it has in any best
// matching which agrees on the rows before it.
//
// Two best matchings differ by cycles of these moves: a row takes a column by a
// tight arc, and that column's mate must move on; a row of dual 0 goes unmatched;
// an unmatched row enters; a column of dual 0 is let go. The last three pass
// through one extra node, as does taking a free column.
func (m *bipartite) breakTies(ctx context.Context) bool {
	return m.eachRow(ctx, func(row int32) {
		for _, a := range m.g.of(row) {
			if a.to == m.mate[row] || m.tight(row, a) && m.part[a.to] == m.part[row] && m.takeIfCycle(row, a.to) {
				break
			}
		}
		if m.part[row] = -1; m.mate[row] >= 0 {
			m.part[m.mate[row]] = -1
		}
	})
}

func (m *bipartite) tight(row int32, a arc) bool { return m.dual[row]+m.dual[a.to] == int64(a.sim) }

// takeIfCycle looks for moves that lead from a column back to a row, and makes them.
func (m *bipartite) takeIfCycle(row, column int32) bool {
	m.search++
	m.seen[column], m.from[column], m.reached = m.search, row, append(m.reached[:0], column)
	for i := 0; i < len(m.reached) && m.seen[row] != m.search; i++ {
		m.eachMove(m.reached[i], func(to int32) {
			if m.seen[to] != m.search && m.part[to] == m.part[row] {
				m.seen[to], m.from[to], m.reached = m.search, m.reached[i], append(m.reached, to)
			}
		})
	}
	if m.seen[row] != m.search {
		// No move leaves these nodes, so no later search need enter them from outside.
		for _, v := range m.reached {
			m.part[v] = m.search
		}
		return false
	}
	for outside, to := m.g.len(), row; ; {
		switch v := m.from[to]; {
		case v == outside:
			if !m.isRow[to] {
				m.mate[to] = -1
			}
		case m.isRow[v] && to == outside:
			m.mate[v] = -1
		case m.isRow[v]:
			m.mate[v], m.mate[to] = to, v
		}
		if to = m.from[to]; to == row {
			return true
		}
	}
}

func (m *bipartite) eachMove(v int32, visit func(to int32)) {
	switch outside := m.g.len(); {
	case v == outside:
		m.steps -= int64(outside)
		for to, mate := range m.mate {
			if m.isRow[to] && mate < 0 || !m.isRow[to] && mate >= 0 && m.dual[to] == 0 {
				visit(int32(to))
			}
		}
	case !m.isRow[v] && m.mate[v] < 0:
		visit(outside)
	case !m.isRow[v]:
		visit(m.mate[v])
	default:
		m.steps -= int64(len(m.g.of(v)))
		for _, a := range m.g.of(v) {
			if a.to != m.mate[v] && m.tight(v, a) {
				visit(a.to)
			}
		}
		if m.mate[v] >= 0 && m.dual[v] == 0 {
			visit(outside)
		}
	}
}
