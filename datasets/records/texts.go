package records

import (
	"hash/maphash"
	"slices"
	"unsafe"
)

// Texts is a list of strings in one allocation, so that millions of them cost
// the garbage collector nothing.
type Texts struct {
	data []byte
	ends []int64
}

// Len returns the number of texts.
func (t Texts) Len() int { return len(t.ends) }

// At returns text i without copying it.
func (t Texts) At(i int32) string {
	var start int64
	if i > 0 {
		start = t.ends[i-1]
	}
	text := t.data[start:t.ends[i]]
	// Safe because data is only ever appended to.
	return unsafe.String(unsafe.SliceData(text), len(text))
}

// Size estimates the list's memory in bytes.
func (t Texts) Size() int64 { return int64(len(t.data)) + 8*int64(len(t.ends)) }

// pick returns the texts at those places.
func (t Texts) pick(places []int32) Texts {
	ends, starts := make([]int64, len(places)), make([]int64, len(places))
	var size int64
	for i, place := range places {
		if place > 0 {
			starts[i] = t.ends[place-1]
		}
		size += t.ends[place] - starts[i]
		ends[i] = size
	}
	data := make([]byte, size)
	var at int64
	for i, end := range ends {
		copy(data[at:end], t.data[starts[i]:])
		at = end
	}
	return Texts{data, ends}
}

// A TextsBuilder collects [Texts]. The zero value is ready to use.
type TextsBuilder struct{ texts Texts }

// Add appends a copy of text and returns its index.
func (b *TextsBuilder) Add(text string) int32 {
	// Doubling copies far less than append does for large slices.
	if t := &b.texts; len(t.data)+len(text) > cap(t.data) {
		t.data = slices.Grow(t.data, len(t.data)+len(text))
	}
	if t := &b.texts; len(t.ends) == cap(t.ends) {
		t.ends = slices.Grow(t.ends, len(t.ends))
	}
	b.texts.data = append(b.texts.data, text...)
	b.texts.ends = append(b.texts.ends, int64(len(b.texts.data)))
	return int32(len(b.texts.ends) - 1)
}

// Grow makes room for some more texts, as long as those so far on average.
func (b *TextsBuilder) Grow(texts int) {
	t := &b.texts
	t.data = slices.Grow(t.data, texts*(len(t.data)/max(len(t.ends), 1)+1))
	t.ends = slices.Grow(t.ends, texts)
}

// Texts returns what has been added so far.
func (b *TextsBuilder) Texts() Texts { return b.texts }

// An Interner numbers distinct texts in the order in which it meets them. The
// empty text is always 0. The zero value is ready to use.
type Interner struct {
	list TextsBuilder
	// slots is an open-addressed table: 32 bits of hash above a code, or 0.
	slots []uint64
	// preloaded keeps the compiler from dropping the reads of preload.
	preloaded byte
}

var internSeed = maphash.MakeSeed()

// Code returns the number of text, and keeps a copy of it if it is new.
func (in *Interner) Code(text string) int32 {
	return in.code(text, maphash.String(internSeed, text)>>32)
}

// AppendCodes appends the [Interner.Code] of every stride-th text. On a large
// table it is several times faster than a call for each.
func (in *Interner) AppendCodes(codes []int32, texts []string, stride int) []int32 {
	var hashes [64]uint64
	for first := 0; first < len(texts); first += len(hashes) * stride {
		n := min(len(hashes), (len(texts)-first+stride-1)/stride)
		for i := range n {
			hashes[i] = maphash.String(internSeed, texts[first+i*stride]) >> 32
		}
		in.preload(hashes[:n])
		for i := range n {
			codes = append(codes, in.code(texts[first+i*stride], hashes[i]))
		}
	}
	return codes
}

// preload brings into the processor's cache what up to 64 look-ups will read.
// One look-up waits for three misses in turn; here the misses of each loop
// overlap.
func (in *Interner) preload(hashes []uint64) {
	const cached = 1 << 12
	if len(in.slots) <= cached {
		return
	}
	var places [64]int64
	mask, texts := uint64(len(in.slots)-1), in.list.texts
	for i, hash := range hashes {
		places[i] = int64(int32(in.slots[hash&mask]))
	}
	for i := range hashes {
		places[i] = texts.ends[max(places[i], 1)-1]
	}
	for i := range hashes {
		in.preloaded += texts.data[places[i]]
	}
}

func (in *Interner) code(text string, hash uint64) int32 {
	if text == "" {
		return 0
	}
	if 2*in.list.texts.Len() >= len(in.slots) {
		in.grow()
	}
	mask := uint64(len(in.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := in.slots[i]
		if slot == 0 {
			code := in.list.Add(text)
			in.slots[i] = hash<<32 | uint64(code)
			return code
		}
		if slot>>32 == hash && in.list.texts.At(int32(slot)) == text {
			return int32(slot)
		}
	}
}

// Texts returns the distinct texts, indexed by their codes.
func (in *Interner) Texts() Texts {
	if in.slots == nil {
		in.grow()
	}
	return in.list.Texts()
}

func (in *Interner) grow() {
	old := in.slots
	if old == nil {
		in.list.Add("")
	}
	// Growing fourfold spares rehashing while the table is too small to matter.
	size := 2 * len(old)
	if size <= 1<<20 {
		size = max(16, 2*size)
	}
	in.slots = make([]uint64, size)
	mask := uint64(len(in.slots) - 1)
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		i := slot >> 32 & mask
		for in.slots[i] != 0 {
			i = (i + 1) & mask
		}
		in.slots[i] = slot
	}
}
