package graph

import (
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// An arc is one direction of a link.
type arc struct {
	to  int32
	sim records.Similarity
}

// A network holds one cluster's links, with its records numbered from 0. Its
// memory is used again for the next cluster.
type network struct {
	starts []int32
	arcs   []arc
	visits []visit
	search search
}

// reset takes links in link order, so each record's arcs get the weakest first.
func (g *network) reset(n int, links []records.Link) {
	g.starts = reuse.Zeroed(g.starts, n+1)
	g.arcs = slices.Grow(g.arcs[:0], 2*len(links))[:2*len(links)]
	for _, link := range links {
		g.starts[link.A]++
		g.starts[link.B]++
	}
	for v := range n {
		g.starts[v+1] += g.starts[v]
	}
	for _, link := range links {
		g.starts[link.A]--
		g.arcs[g.starts[link.A]] = arc{link.B, link.Sim}
		g.starts[link.B]--
		g.arcs[g.starts[link.B]] = arc{link.A, link.Sim}
	}
}

func (g *network) len() int { return len(g.starts) - 1 }

func (g *network) from(v int32) []arc { return g.arcs[g.starts[v]:g.starts[v+1]] }

// A visit is a record's state in the search for bridges.
type visit struct {
	order, low, next int32
	parent           arc
}

// bridges finds the links whose loss would split the network, by Tarjan's
// depth-first search, and reports whether it is connected. It does not
// recurse, since a chain can be as long as the dataset.
func (g *network) bridges(s *measures) (connected bool) {
	g.visits = reuse.Zeroed(g.visits, g.len())
	visits, met := g.visits, int32(1)
	visits[0] = visit{1, 1, g.starts[0], arc{to: -1}}
	for v := int32(0); ; {
		here := &visits[v]
		if here.next < g.starts[v+1] {
			a := g.arcs[here.next]
			here.next++
			if there := &visits[a.to]; there.order == 0 {
				met++
				*there = visit{met, met, g.starts[a.to], arc{v, a.sim}}
				v = a.to
			} else if a.to != here.parent.to {
				here.low = min(here.low, there.order)
			}
			continue
		}
		if v = here.parent.to; v < 0 {
			return int(met) == g.len()
		}
		visits[v].low = min(visits[v].low, here.low)
		if here.low > visits[v].order {
			s.bridges++
			s.bridgeStrength += int64(here.parent.sim)
		}
	}
}

// rate completes the rating of a network of three or more records whose links
// are in link order.
func (g *network) rate(r *Rating, links []records.Link, allPairs int, scale Scale) {
	s := measures{links: len(links)}
	for _, link := range links {
		s.strength += int64(link.Sim)
	}
	g.reset(r.Records, links)
	if !g.bridges(&s) {
		r.Verdict = Disconnected
		return
	}
	r.Bounded = r.Records > allPairs
	g.diameter(&s, r.Weakest, r.Bounded)
	r.rate(s, scale)
}
