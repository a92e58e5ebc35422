package linking

import (
	"cmp"
	"io"
	"slices"
	"sort"

	"github.com/erlab-go/erlab/algorithms/blocking"
	"github.com/erlab-go/erlab/algorithms/internal/parallel"
	"github.com/erlab-go/erlab/algorithms/similarity"
	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/wire"
)

// jobHeader opens an encoded job. Jobs pass only between programs built from
// the same sources, so the format has no version.
type jobHeader struct {
	goal
	Compare  []Term `json:"compare"`
	Blockers int    `json:"blockers"`
	Pairs    int64  `json:"pairs"`
}

// Size estimates the bytes that the job holds beside its matcher's.
func (j *Job) Size() int64 { return 20 * int64(len(j.tiles)) }

// Encode writes the job with the values, keys and statistics of its own items.
func (j *Job) Encode(to io.Writer) error {
	t := j.task
	header := jobHeader{goal: t.goal, Blockers: len(t.keys), Pairs: j.pairs}
	for _, term := range t.rule.terms {
		header.Compare = append(header.Compare, term.Term)
	}
	items, tiles := j.compact()
	w := wire.NewWriter(to)
	w.JSON(header)
	wire.PutSlice(w, tiles)
	if t.names == nil {
		wire.PutSlice(w, items)
	} else {
		wire.PutSlice(w, parallel.Pick(t.names, items))
	}
	wire.PutSlice(w, t.sources)
	donors := make([]int32, len(items))
	for input := range len(t.rule.terms) + len(t.keys) {
		for i, item := range items {
			donors[i] = t.donors.of(item, input)
		}
		if input < len(t.rule.terms) {
			putValues(w, t.rule.terms[input], donors)
		} else {
			putKeys(w, t.keys[input-len(t.rule.terms)].Pick(donors))
		}
	}
	return w.Flush()
}

// compact returns the members that the job's tiles cover, in order, and the
// tiles as places among those.
func (j *Job) compact() (items []int32, tiles []tile) {
	var sides []span
	for _, tl := range j.tiles {
		sides = append(sides, tl.Left, tl.Right)
	}
	slices.SortFunc(sides, func(x, y span) int { return cmp.Compare(x.First, y.First) })
	// Places from firsts[i] on move down by shifts[i].
	var firsts, shifts []int32
	end := int32(-1)
	for _, side := range sides {
		if side.First > end {
			firsts, shifts, end = append(firsts, side.First), append(shifts, side.First-int32(len(items))), side.First
		}
		if side.End > end {
			items, end = append(items, j.task.members[end:side.End]...), side.End
		}
	}
	move := func(s span) span {
		shift := shifts[sort.Search(len(firsts), func(i int) bool { return firsts[i] > s.First })-1]
		return span{s.First - shift, s.End - shift}
	}
	for _, tl := range j.tiles {
		tiles = append(tiles, tile{move(tl.Left), move(tl.Right), tl.Block})
	}
	return items, tiles
}

func putValues(w *wire.Writer, t *term, donors []int32) {
	field := t.field()
	codes := donors
	if field.Codes != nil {
		codes = parallel.Pick(field.Codes, donors)
	}
	lengths, size := make([]int32, len(codes)), 0
	for i, code := range codes {
		lengths[i] = int32(len(field.Values.At(code)))
		size += int(lengths[i])
	}
	data := make([]byte, 0, size)
	for _, code := range codes {
		data = append(data, field.Values.At(code)...)
	}
	var statistics []int64
	if t.measure.Corpus {
		statistics = t.values().(similarity.Corpus).Statistics(codes)
	}
	wire.PutSlice(w, lengths)
	wire.PutSlice(w, data)
	wire.PutSlice(w, statistics)
}

func readValues(r *wire.Reader, t *term, n int) {
	lengths, data := wire.Slice[int32](r), string(wire.Slice[byte](r))
	t.statistics = wire.Slice[int64](r)
	var values records.TextsBuilder
	for _, length := range lengths {
		if length < 0 || int(length) > len(data) {
			break
		}
		values.Add(data[:length])
		data = data[length:]
	}
	field := &text.Field{Values: values.Texts()}
	r.Require(field.Len() == n)
	t.field = func() *text.Field { return field }
}

func putKeys(w *wire.Writer, keys *blocking.Keys) {
	wire.PutSlice(w, keys.Blocks)
	wire.PutSlice(w, keys.Starts)
	wire.PutSlice(w, keys.Ranks)
	w.Int(int64(keys.Window))
}

func readKeys(r *wire.Reader, n int) *blocking.Keys {
	k := &blocking.Keys{Blocks: wire.Slice[int32](r), Starts: wire.Slice[int32](r), Ranks: wire.Slice[int32](r), Window: int32(r.Int())}
	r.Require(k.Ranks == nil || len(k.Ranks) == n)
	if k.Starts == nil {
		r.Require(len(k.Blocks) == n)
	} else {
		r.Require(len(k.Starts) == n+1 && k.Starts[0] == 0 && slices.IsSorted(k.Starts) && int(k.Starts[n]) == len(k.Blocks))
	}
	return k
}

// DecodeJob reads what [Job.Encode] wrote, and not a byte more.
func DecodeJob(from io.Reader) (*Job, error) {
	r := wire.NewReader(from)
	var header jobHeader
	r.JSON(&header)
	t := &task{goal: header.goal, tiles: wire.Slice[tile](r), names: wire.Slice[int32](r), sources: wire.Slice[int32](r)}
	n := len(t.names)
	for _, tl := range t.tiles {
		r.Require(0 <= tl.Left.First && tl.Left.First <= tl.Right.First && tl.Right.len() > 0 && int(tl.Right.End) <= n)
	}
	var terms []*term
	for _, spec := range header.Compare {
		term, err := newTerm(spec)
		if err != nil {
			return nil, err
		}
		readValues(r, term, n)
		terms = append(terms, term)
	}
	for i := 0; i < header.Blockers && r.Err() == nil; i++ {
		t.keys = append(t.keys, readKeys(r, n))
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	t.rule, t.members = newRule(terms), make([]int32, n)
	for i := range t.members {
		t.members[i] = int32(i)
	}
	return &Job{task: t, tiles: t.tiles, pairs: header.Pairs}, nil
}
