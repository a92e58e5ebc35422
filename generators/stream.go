package generators

import (
	"context"
	"runtime"
	"sync"
)

const chunkRecords = 1024

// A chunk is a run of finished records.
type chunk struct {
	first, end int
	// values holds the rows one after another, each as long as the header.
	values []string
	maker  *recordMaker
	// coauthors makes the other records of a paper, which must not be counted.
	coauthors *recordMaker
	done      chan struct{}
}

func (c *chunk) fill(p *Plan) {
	c.values, c.maker.edits = c.values[:0], c.maker.edits[:0]
	var text []byte
	source := p.sourceOf(c.first)
	for record := c.first; record < c.end; record++ {
		for record == p.starts[source+1] {
			source++
		}
		text = p.appendID(text[:0], record)
		idEnd := len(text)
		text = p.label(text, p.entity[record])
		both := c.maker.row.Keep(text)
		c.values = append(c.values, p.sources[source], both[:idEnd], both[idEnd:])
		cells := c.maker.make(record, source)
		if p.papers != nil {
			c.values = p.papers.describe(append(c.values, cells...), record, source, c.coauthors)
		} else {
			c.values = append(c.values, cells[:len(p.columns)]...)
		}
	}
}

// chunks makes the records on all cores, and hands them over in order, with
// their edits if those are wanted.
func (p *Plan) chunks(ctx context.Context, withEdits bool, use func(*chunk) error) (*Summary, error) {
	var running sync.WaitGroup
	defer running.Wait()
	ring := make([]*chunk, 4*runtime.GOMAXPROCS(0))
	next := 0
	start := func(c *chunk) {
		c.first, c.end = next, min(next+chunkRecords, len(p.entity))
		next = c.end
		running.Go(func() {
			c.fill(p)
			c.done <- struct{}{}
		})
	}
	for i := range ring {
		ring[i] = &chunk{maker: newRecordMaker(p), coauthors: newRecordMaker(p), done: make(chan struct{}, 1)}
		ring[i].maker.keepEdits = withEdits
		start(ring[i])
	}
	for i := 0; ; i++ {
		c := ring[i%len(ring)]
		<-c.done
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := use(c); err != nil {
			return nil, err
		}
		if c.end == len(p.entity) {
			running.Wait()
			return p.summarize(ring), nil
		}
		start(c)
	}
}

// A Change is a line of the log: one corruptor's edit of one cell.
type Change struct {
	Source, ID, Column, Corruptor string
	Before, After                 string
}

// Stream calls row for each record in record order, with the values that
// [Plan.Header] names; the slice is reused. It calls log, unless that is nil,
// for each change.
func (p *Plan) Stream(ctx context.Context, row func([]string) error, log func(Change) error) (*Summary, error) {
	width := len(p.Header())
	return p.chunks(ctx, log != nil, func(c *chunk) error {
		for at := 0; at < len(c.values); at += width {
			if err := row(c.values[at : at+width : at+width]); err != nil {
				return err
			}
		}
		for _, e := range c.maker.edits {
			source, corruptor := p.sources[p.sourceOf(e.record)], p.rules.slots[e.slot].corruptor.Name
			if err := log(Change{source, string(p.appendID(nil, e.record)), p.cells[e.column], corruptor, e.before, e.after}); err != nil {
				return err
			}
		}
		return nil
	})
}
