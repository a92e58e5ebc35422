package metrics

import (
	"cmp"
	"slices"

	"github.com/erlab-go/erlab/datasets"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/reuse"
)

// A tally counts, for one labelled record, the labelled records around it.
type tally struct {
	// found is its partners in the pairs found, and correct those of its entity.
	found, correct int32
	// These leave the record itself out too, and keep every record in its
	// first cluster only, as B-cubed does.
	foundFirst, correctFirst int32
}

func (t *trial) tally() {
	t.tallies = reuse.Zeroed(t.tallies, len(t.entity))
	if t.perEntity == nil {
		t.perEntity = make([]int32, len(t.entitySize))
	}
	if t.Clustering == nil {
		t.tallyLinks()
	} else {
		t.tallyClusters()
	}
	if t.judged {
		t.tallyJudged()
	}
}

func (t *trial) tallyLinks() {
	for _, link := range t.Links {
		x, y := t.entity[link.A], t.entity[link.B]
		if x < 0 || y < 0 {
			continue
		}
		a, b := &t.tallies[link.A], &t.tallies[link.B]
		a.found++
		b.found++
		if x == y {
			a.correct++
			b.correct++
		}
	}
}

// clusterLabels sums up the labelled records of a cluster.
type clusterLabels struct {
	// entity is that of the first one, and pure says that it is everyone's.
	entity, labelled int32
	pure             bool
}

func labelsOf(entities []int32) clusterLabels {
	c := clusterLabels{pure: true}
	for _, e := range entities {
		if e < 0 {
			continue
		}
		if c.labelled == 0 {
			c.entity = e
		}
		c.labelled++
		c.pure = c.pure && e == c.entity
	}
	return c
}

// entitiesOf looks up records' entities. In a loop of its own, without branches,
// the processor waits for many cache misses at once.
func (s *Scorer) entitiesOf(into, members []int32) []int32 {
	into = slices.Grow(into[:0], len(members))[:len(members)]
	for i, r := range members {
		into[i] = s.entity[r]
	}
	return into
}

func (t *trial) tallyClusters() {
	c := &t.cover
	t.entities, t.contents = t.entitiesOf(t.entities, c.Members), t.contents[:0]
	for i := range c.Len() {
		members, entities := c.Members[c.Starts[i]:c.Starts[i+1]], t.entities[c.Starts[i]:c.Starts[i+1]]
		content := labelsOf(entities)
		t.contents = append(t.contents, content)
		switch others := content.labelled - 1; {
		case others < 1:
		case content.pure && int(content.labelled) == len(members):
			for _, r := range members {
				t.tallies[r] = tally{others, others, others, others}
			}
		default:
			t.countPartners(members, func(r, found, correct int32) { t.tallies[r] = tally{found, correct, found, correct} })
		}
	}
	if len(c.Shared()) > 0 {
		t.tallyFirstClusters()
		t.tallyShared()
	}
}

// tallyFirstClusters counts again, with each shared record in one cluster only.
func (t *trial) tallyFirstClusters() {
	c := &t.cover
	var kept []int32
	touched := make([]bool, c.Len())
	for _, r := range c.Shared() {
		for _, i := range c.ClustersOf(r) {
			touched[i] = true
		}
	}
	for i := range touched {
		if !touched[i] {
			continue
		}
		kept = kept[:0]
		for _, r := range c.Cluster(i) {
			if c.First()[r] == int32(i) {
				kept = append(kept, r)
			}
		}
		t.countPartners(kept, func(r, found, correct int32) {
			t.tallies[r].foundFirst, t.tallies[r].correctFirst = found, correct
		})
	}
}

// countPartners visits each labelled member with the number of other labelled
// members, and of those that are of its entity.
func (t *trial) countPartners(members []int32, visit func(r, found, correct int32)) {
	labelled := int32(0)
	for _, r := range members {
		if e := t.entity[r]; e >= 0 {
			t.perEntity[e]++
			labelled++
		}
	}
	for _, r := range members {
		if e := t.entity[r]; e >= 0 {
			visit(r, labelled-1, t.perEntity[e]-1)
		}
	}
	for _, r := range members {
		if e := t.entity[r]; e >= 0 {
			t.perEntity[e] = 0
		}
	}
}

// tallyJudged takes back the pairs that nobody judged.
func (t *trial) tallyJudged() {
	if t.listed != nil {
		clear(t.tallies)
		t.eachFound(t.listed.matches, func(a, b int32) {
			t.tallies[a].correct++
			t.tallies[b].correct++
		})
	}
	for r := range t.tallies {
		t.tallies[r].found = t.tallies[r].correct
	}
	t.eachFound(t.nonMatches, func(a, b int32) {
		t.tallies[a].found++
		t.tallies[b].found++
	})
}

// isTrue reports whether two records are known to be of one entity.
func (s *Scorer) isTrue(a, b int32) bool {
	return s.entity[a] == s.entity[b] && s.entity[a] >= 0 && (s.listed == nil || holds(s.listed.matches, a, b))
}

// isFalse reports whether two records are known to be of different entities.
func (s *Scorer) isFalse(a, b int32) bool {
	if s.entity[a] == s.entity[b] && s.listed == nil || s.entity[a] < 0 || s.entity[b] < 0 {
		return false
	}
	return !s.judged || holds(s.nonMatches, a, b)
}

// judgedAs returns the matches or the other pairs, sorted.
func judgedAs(judged []datasets.JudgedPair, match bool) []records.Pair {
	var pairs []records.Pair
	for _, p := range judged {
		if p.Match == match && p.A != p.B {
			pairs = append(pairs, records.Pair{A: min(p.A, p.B), B: max(p.A, p.B)})
		}
	}
	slices.SortFunc(pairs, comparePairs)
	return slices.Compact(pairs)
}

func comparePairs(x, y records.Pair) int {
	return cmp.Or(cmp.Compare(x.A, y.A), cmp.Compare(x.B, y.B))
}
