package temporal

import (
	"encoding/json"
	"errors"
	"io"
	"strconv"

	"github.com/erlab-go/erlab/runners"
)

// A plan is the blob that tells workers what one workflow's activities are.
type plan struct {
	Shards []runners.Shard
	// Batches lists the shards of each activity.
	Batches [][]int
}

func (p *plan) Encode(w io.Writer) error { return json.NewEncoder(w).Encode(p) }

func (p *plan) Size() int64 {
	var size int
	for _, shard := range p.Shards {
		size += 200 + len(shard.Args)
	}
	return int64(size)
}

// A report is the blob in which an activity leaves its shards' outcomes.
type report struct{ Results []result }

type result struct {
	runners.Outcome
	Failed bool
	Error  string
}

func (r *report) Encode(w io.Writer) error { return json.NewEncoder(w).Encode(r) }
func (r *report) Size() int64              { return 200 * int64(len(r.Results)) }

func (r *report) add(o runners.Outcome) {
	added := result{Outcome: o, Failed: o.Err != nil}
	if added.Failed {
		added.Error = o.Err.Error()
	}
	added.Err = nil
	r.Results = append(r.Results, added)
}

func (r result) outcome() runners.Outcome {
	if r.Failed {
		r.Err = errors.New(r.Error)
	}
	return r.Outcome
}

func reportKey(plan runners.Key, batch int) runners.Key {
	return runners.NewKey("report", string(plan), strconv.Itoa(batch))
}

func decodeJSON[T any](r io.Reader) (*T, error) {
	value := new(T)
	return value, json.NewDecoder(r).Decode(value)
}

// The most shards in one batch, which all wait if its worker is lost.
const (
	mostSmall  = 250
	mostNested = 32
)

// batches groups shards into activities. Nested shards and small ones may
// share an activity; any other has its own, and comes first.
func batches(shards []runners.Shard, slots int, nested bool) [][]int {
	var all [][]int
	var groupable []int
	for i, shard := range shards {
		if nested || shard.Small {
			groupable = append(groupable, i)
		} else {
			all = append(all, []int{i})
		}
	}
	if nested {
		return factor(groupable, slots, mostNested, deal)
	}
	return append(all, factor(groupable, slots, mostSmall, cut)...)
}

// factor makes rounds of one batch for each slot, each round with half of what
// is left. Large batches early keep activities few, and single shards at the
// end let all workers finish together. This is "factoring": Hummel, Schonberg
// and Flynn, "Factoring: a method for scheduling parallel loops".
func factor(shards []int, slots, most int, place func(i, size, slots int) int) [][]int {
	var all [][]int
	for len(shards) > 0 {
		size := min(max(len(shards)/(2*slots), 1), most)
		taken := min(size*slots, len(shards))
		round := make([][]int, min(slots, taken))
		for i, shard := range shards[:taken] {
			to := place(i, size, slots)
			round[to] = append(round[to], shard)
		}
		all, shards = append(all, round...), shards[taken:]
	}
	return all
}

// cut keeps neighbours together: neighbouring trials share their inputs.
func cut(i, size, _ int) int { return i / size }

// deal parts neighbours: the pieces of one block are all dear or all cheap.
func deal(i, _, slots int) int { return i % slots }
