package adaptive

import (
	"math"
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/prefetch"
	"github.com/erlab-go/erlab/internal/sys/unionfind"
)

// A tree is the outcome of average linkage: groups of nodes, joined at falling heights.
type tree struct {
	// sets is never shortened, so that it keeps the joins. heights holds the height at
	// which each node's set was put under its parent.
	sets    unionfind.Forest
	heights []float32
	joins   []join
}

// A join is two groups that became one, with the number of pairs between them.
type join struct {
	height                 float32
	nodePairs, recordPairs float64
}

// height returns the height at which two nodes came together, or 0.
func (t *tree) height(a, b int32) float32 {
	height := float32(1)
	for a != b {
		// A root's height is 0, so this climbs the earlier join.
		if t.heights[a] < t.heights[b] || t.heights[a] == t.heights[b] && t.depth(a) < t.depth(b) {
			a, b = b, a
		}
		if t.sets[a] < 0 {
			return 0
		}
		height, a = t.heights[a], t.sets[a]
	}
	return height
}

func (t *tree) depth(node int32) (depth int) {
	for ; t.sets[node] >= 0; node = t.sets[node] {
		depth++
	}
	return depth
}

// groupsAt returns each node's group at a height, as one of its nodes.
func (t *tree) groupsAt(height float32) []int32 {
	labels := make([]int32, len(t.sets))
	for node := range labels {
		root := int32(node)
		for t.sets[root] >= 0 && t.heights[root] >= height {
			root = t.sets[root]
		}
		labels[node] = root
	}
	return labels
}

// A bond is the candidates between a group and another, which may since have grown.
type bond struct {
	other      int32
	count, sum float32
}

// A share is how many of a group's nodes are from one source.
type share struct{ source, nodes int32 }

// linkage joins the two groups with the highest mean probability, again and again.
type linkage struct {
	*corpus
	tree
	// roots is the tree's sets, with short paths.
	roots unionfind.Forest
	bonds [][]bond
	// shares is nil if any two nodes may be linked.
	shares  [][]share
	records []int32
	queue   groupQueue
	// places is all zeros between uses.
	places []int32
	// expectedBonds is blindBonds or labelledBonds.
	expectedBonds float32
	// least is the height of the lowest cut.
	least float32
}

// A pair that is no candidate counts as 0, but a node of the smaller group is expected
// to have only so many candidates in the larger. Else no large entity could form. Probabilities
// that were fitted on answers need less holding back.
const blindBonds, labelledBonds = 10, 6

// A group with more bonds than this lets lesser ones go first, so that a hub is not
// weighed anew for each node that joins it.
const manyBonds = 512

// link builds the tree down to the lowest cut. The nodes of each pair in same are
// joined first, and those in apart never; where the two contradict, apart wins.
func (e *evidence) link(p []float32, same, apart []records.Pair) *tree {
	least := sigmoid(oddsOf(0))
	l := e.newLinkage(p, least, apart)
	if len(same)+len(apart) > 0 {
		l.expectedBonds = labelledBonds
	}
	for _, pair := range same {
		if a, b := l.roots.Find(pair.A), l.roots.Find(pair.B); a != b && !l.clash(a, b) && !l.keptApart(a, b) {
			l.join(a, b, 1)
		}
	}
	for node := range int32(e.len()) {
		if l.roots[node] < 0 {
			if _, score := l.best(node); score >= least {
				l.queue.push(node, score)
			}
		}
	}
	// Each node that joins a hub queues it anew. Only the last of those turns is due.
	due := slices.Repeat([]float32{1}, e.len())
	for height := float32(1); len(l.queue) > 0; {
		group, promised := l.queue.pop()
		if l.roots[group] >= 0 || promised > due[group] && len(l.bonds[group]) > manyBonds {
			continue
		}
		other, score := l.best(group)
		if score >= promised {
			height = min(height, score)
			if group = l.join(group, other, height); len(l.bonds[group]) > manyBonds {
				score = 0.98 * promised
			} else {
				_, score = l.best(group)
			}
		}
		if due[group] = score; score >= least {
			l.queue.push(group, score)
		}
	}
	return &tree{l.sets, l.heights, l.joins}
}

func (e *evidence) newLinkage(p []float32, least float32, apart []records.Pair) *linkage {
	n := e.len()
	l := &linkage{corpus: e.corpus, tree: tree{sets: unionfind.New(n), heights: make([]float32, n)}, roots: unionfind.New(n),
		bonds: make([][]bond, n), records: make([]int32, n), places: make([]int32, n), expectedBonds: blindBonds, least: least}
	// A node with no pair that reaches least joins nothing, so its pairs do not count.
	bests, size := e.bests(p), 0
	for _, pair := range e.pairs {
		if min(bests[pair.A], bests[pair.B]) >= least {
			size += 2
		}
	}
	all := make([]bond, 0, size)
	for node := range int32(n) {
		if l.records[node] = e.size(node); bests[node] < least {
			continue
		}
		for _, end := range e.at(node) {
			if other := e.other(end); bests[other] >= least {
				all = append(all, bond{other, 1, p[end/2]})
			}
		}
		l.bonds[node], all = slices.Clip(all), all[len(all):]
	}
	for _, pair := range apart {
		l.bonds[pair.A] = append(l.bonds[pair.A], bond{pair.B, 1, float32(math.Inf(-1))})
		l.bonds[pair.B] = append(l.bonds[pair.B], bond{pair.A, 1, float32(math.Inf(-1))})
	}
	if e.table.AnyDuplicateFree() || e.table.LinkOnly {
		singles := make([]share, n)
		l.shares = make([][]share, n)
		for node, source := range e.sources {
			singles[node] = share{source, 1}
			l.shares[node] = singles[node : node+1 : node+1]
		}
	}
	return l
}

// best sums a group's bonds by the groups that they now lead to, and returns the best.
// If none reaches the lowest cut, the score is just under it.
func (l *linkage) best(group int32) (other int32, score float32) {
	prefetch.Slice(l.bonds[group])
	kept := l.bonds[group][:0]
	for _, b := range l.bonds[group] {
		if b.other = l.roots.Find(b.other); b.other == group {
			continue
		}
		if place := l.places[b.other]; place > 0 {
			kept[place-1].count += b.count
			kept[place-1].sum += b.sum
			continue
		}
		kept = append(kept, b)
		l.places[b.other] = int32(len(kept))
	}
	l.bonds[group], other, score = kept, -1, 0.99*l.least
	for _, b := range kept {
		if l.places[b.other] = 0; b.sum <= score*b.count {
			continue
		}
		if mean := b.sum / max(b.count, l.expected(group, b.other)); mean > score && !l.clash(group, b.other) {
			other, score = b.other, mean
		}
	}
	return other, score
}

// expected returns how many candidates two groups of one entity would have.
func (l *linkage) expected(a, b int32) float32 {
	x, y := float32(l.roots.Size(a)), float32(l.roots.Size(b))
	possible := x * y
	if l.table.LinkOnly {
		l.eachShared(a, b, func(x, y share) { possible -= float32(x.nodes) * float32(y.nodes) })
	}
	return min(possible, l.expectedBonds*min(x, y))
}

// clash reports whether two groups have nodes of one duplicate-free source.
func (l *linkage) clash(a, b int32) (clash bool) {
	l.eachShared(a, b, func(x, _ share) { clash = clash || l.table.IsDuplicateFree(x.source) })
	return clash
}

func (l *linkage) eachShared(a, b int32, visit func(x, y share)) {
	if l.shares == nil {
		return
	}
	for x, y := l.shares[a], l.shares[b]; len(x) > 0 && len(y) > 0; {
		switch {
		case x[0].source < y[0].source:
			x = x[1:]
		case x[0].source > y[0].source:
			y = y[1:]
		default:
			visit(x[0], y[0])
			x, y = x[1:], y[1:]
		}
	}
}

func (l *linkage) keptApart(a, b int32) bool {
	if len(l.bonds[a]) > len(l.bonds[b]) {
		a, b = b, a
	}
	return slices.ContainsFunc(l.bonds[a], func(x bond) bool { return x.sum < 0 && l.roots.Find(x.other) == b })
}

func (l *linkage) join(a, b int32, height float32) (root int32) {
	a, b = l.roots.Roots(a, b)
	l.joins = append(l.joins, join{height, float64(l.roots.Size(a)) * float64(l.roots.Size(b)), float64(l.records[a]) * float64(l.records[b])})
	l.roots.Attach(a, b)
	l.sets.Attach(a, b)
	l.heights[b], l.records[a] = height, l.records[a]+l.records[b]
	l.bonds[a], l.bonds[b] = append(l.bonds[a], l.bonds[b]...), nil
	if l.shares != nil {
		for _, s := range l.shares[b] {
			if i, ok := slices.BinarySearchFunc(l.shares[a], s, func(x, y share) int { return int(x.source - y.source) }); ok {
				l.shares[a][i].nodes += s.nodes
			} else {
				l.shares[a] = slices.Insert(l.shares[a], i, s)
			}
		}
	}
	return a
}

// A groupQueue is a heap of groups, the highest score first, and then the earliest group.
type groupQueue []uint64

func (q *groupQueue) push(group int32, score float32) {
	heap := append(*q, uint64(math.Float32bits(score))<<32|uint64(^uint32(group)))
	for i := len(heap) - 1; i > 0 && heap[i] > heap[(i-1)/2]; i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
	*q = heap
}

func (q *groupQueue) pop() (group int32, score float32) {
	heap := *q
	top, n := heap[0], len(heap)-1
	heap[0], *q = heap[n], heap[:n]
	for i, child := 0, 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && heap[child+1] > heap[child] {
			child++
		}
		if heap[i] >= heap[child] {
			break
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
	return int32(^uint32(top)), math.Float32frombits(uint32(top >> 32))
}
