package metrics

import (
	"github.com/erlab-go/erlab/algorithms/graph"
	"github.com/erlab-go/erlab/datasets/records"
)

// A kind is all the units that have the same totals, in each of two trials.
// Most entities are clustered without fault, so there are few kinds however
// large the dataset, and resampling draws one number for each.
type kind struct {
	totals [2]totals
	units  int
}

// kinds divides the entities into units to resample, for one or two trials.
//
// Entities that a false pair joins succeed and fail together, so they are one
// unit: drawing them apart would count one error as two independent halves, and
// make intervals too narrow. A tangle of very many entities would leave nothing
// to draw from, so those stay units of their own.
func (s *Scorer) kinds(trials ...Trial) []kind {
	var views []*trial
	var joins []records.Link
	for _, t := range trials {
		view := s.open(t)
		defer view.close()
		views, joins = append(views, view), view.appendJoins(joins)
	}
	groups := graph.Components(len(s.entitySize), joins)
	unitOf, units := make([]int32, len(s.entitySize)), int32(0)
	for i := range groups.Len() {
		tangle := len(groups.Cluster(i)) > max(20, len(unitOf)/50)
		for j, e := range groups.Cluster(i) {
			if j == 0 || tangle {
				units++
			}
			unitOf[e] = units - 1
		}
	}
	sums := make([][2]totals, units)
	for i, view := range views {
		view.sumInto(func(e int32) *totals { return &sums[unitOf[e]][i] })
	}
	var kinds []kind
	index := map[[2]totals]int{}
	for _, sum := range sums {
		i, ok := index[sum]
		if !ok {
			i, index[sum] = len(kinds), len(kinds)
			kinds = append(kinds, kind{totals: sum})
		}
		kinds[i].units++
	}
	return kinds
}

// appendJoins adds links between entities, enough to connect those that the
// trial's false pairs connect.
func (t *trial) appendJoins(joins []records.Link) []records.Link {
	switch {
	case t.Clustering == nil:
		for _, link := range t.Links {
			if t.isFalse(link.A, link.B) {
				joins = append(joins, records.Link{A: t.entity[link.A], B: t.entity[link.B]})
			}
		}
	case t.judged:
		for _, p := range t.nonMatches {
			if t.cover.Together(p.A, p.B) && t.isFalse(p.A, p.B) {
				joins = append(joins, records.Link{A: t.entity[p.A], B: t.entity[p.B]})
			}
		}
	default:
		for i := range t.cover.Len() {
			first := t.contents[i].entity
			for _, r := range t.cover.Cluster(i) {
				if e := t.entity[r]; e >= 0 && e != first {
					joins = append(joins, records.Link{A: first, B: e})
				}
			}
		}
	}
	return joins
}
