package linking

// Costs are in nanoseconds of one core, roughly. They follow from the data and
// the spec alone, and so do the boundaries of jobs.
const (
	// A batch is cut into this many jobs, so that 16 workers end close together,
	// unless they would cost less than leastCost or more than mostCost.
	jobsPerBatch = 160
	mostCost     = 1e9
	// termCost is for taking one value into a tile, and for scoring it without
	// the help of bounds.
	termCost = 60
	// byteCost is for each byte of a value that is scored.
	byteCost = 2
	// linkCost is for keeping a link and putting it in its place.
	linkCost = 40
)

// leastCost is a variable so that tests can cut small batches.
var leastCost = 20e6

// cost estimates the work in a tile with that many pairs.
func (t *task) cost(tl tile, pairs int64) float64 {
	if pairs == 0 {
		return 0
	}
	each, values := t.rule.cost+t.surcharge, float64(termCost*len(t.rule.terms))
	if t.Every {
		each += values
	}
	return float64(each*float64(pairs)) + float64(values*float64(tl.Left.len()+tl.Right.len()))
}

// A batch is tasks with one rule and goal, and their sizes.
type batch struct {
	tasks       []*task
	pairsByTile [][]int64
	pairs       int64
	// cost leaves out what depends on the pairs' scores: surcharge more for each
	// pair. That and the number of links are 0 unless they were sampled.
	cost, surcharge, links float64
	// spread is no less than the standard error of that number.
	spread float64
}

func newBatch(tasks []*task) *batch {
	b := &batch{tasks: tasks}
	for _, t := range tasks {
		pairs := t.pairsByTile()
		for i, tl := range t.tiles {
			b.pairs += pairs[i]
			b.cost += t.cost(tl, pairs[i])
		}
		b.pairsByTile = append(b.pairsByTile, pairs)
	}
	return b
}

// plan cuts the tiles into jobs of about equal cost, in order.
func (b *batch) plan() []*Job {
	p := packer{target: min(mostCost, max(leastCost, (b.cost+float64(b.surcharge*float64(b.pairs)))/jobsPerBatch))}
	for i, t := range b.tasks {
		p.task, p.open, p.places = t, nil, 0
		t.density, t.surcharge = b.links/float64(max(1, b.pairs)), b.surcharge
		for j, tl := range t.tiles {
			p.add(tl, b.pairsByTile[i][j])
		}
		t.considerSharing(p.places)
	}
	return p.jobs
}

// A packer fills one job after another with tiles.
type packer struct {
	target float64
	task   *task
	jobs   []*Job
	open   *Job
	// places sums the sides of the task's pieces.
	places int64
}

// add packs a tile, in pieces of at most half a job. Halving the longer
// side keeps the pieces square, so that a job holds few values for its pairs.
func (p *packer) add(tl tile, pairs int64) {
	if pairs == 0 {
		return
	}
	cost := p.task.cost(tl, pairs)
	if p.open != nil && p.open.cost > 0.85*p.target && p.open.cost+cost/2 > p.target {
		p.open = nil
	}
	overflows := p.open != nil && p.open.cost+cost > 1.15*p.target
	if (cost > p.target/2 || overflows) && tl.Left.len() > 1 {
		for _, piece := range p.task.cut(tl) {
			p.add(piece, p.task.pairs(piece))
		}
		return
	}
	if p.open == nil || overflows {
		p.open = &Job{task: p.task}
		p.jobs = append(p.jobs, p.open)
	}
	p.open.tiles = append(p.open.tiles, tl)
	p.open.pairs += pairs
	p.open.cost += cost
	p.places += tl.Left.len() + tl.Right.len()
}

func (t *task) cut(tl tile) []tile {
	top, bottom := tl.Left.halves()
	switch {
	case t.Every: // Whole rows keep the pairs in order.
		return []tile{{top, tl.Right, tl.Block}, {bottom, span{bottom.First, tl.Right.End}, tl.Block}}
	case tl.Left == tl.Right:
		return []tile{{top, top, tl.Block}, {top, bottom, tl.Block}, {bottom, bottom, tl.Block}}
	case tl.Left.len() >= tl.Right.len():
		return []tile{{top, tl.Right, tl.Block}, {bottom, tl.Right, tl.Block}}
	}
	near, far := tl.Right.halves()
	return []tile{{tl.Left, near, tl.Block}, {tl.Left, far, tl.Block}}
}
