package blocking

import (
	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/internal/sys/parallel"
	"github.com/erlab-go/erlab/internal/sys/splitmix"
)

// combine returns keys whose texts join those of x and y, which give a record at
// most one each. It makes a text for each distinct pair of blocks, not for each
// record, and works in the memory of x.
func combine(x, y *Keys) *Keys {
	share := parallel.Share(len(x.Blocks))
	parts := parallel.Map(len(x.Blocks), share, func(first, end int32) records.Texts {
		var pairs pairNumbers
		for r := first; r < end; r++ {
			x.Blocks[r] = pairs.number(uint64(x.Blocks[r]+1)<<32 | uint64(y.Blocks[r]+1))
		}
		var joined records.TextsBuilder
		var buffer []byte
		for _, pair := range pairs.list {
			buffer = text.AppendJoined(buffer[:0], []string{x.nameOrNone(int32(pair>>32) - 1), y.nameOrNone(int32(pair) - 1)})
			joined.Add(borrow(buffer))
		}
		return joined.Texts()
	})
	var names records.Interner
	codes := make([][]int32, len(parts))
	for i, part := range parts {
		codes[i] = internAll(&names, part)
	}
	parallel.Map(len(x.Blocks), share, func(first, end int32) bool {
		shared := codes[int(first)/share]
		for r := first; r < end; r++ {
			x.Blocks[r] = shared[x.Blocks[r]] - 1
		}
		return true
	})
	return (&Keys{Blocks: x.Blocks}).named(names.Texts())
}

func (k *Keys) nameOrNone(block int32) string {
	if block < 0 {
		return ""
	}
	return k.Name(block)
}

// pairNumbers numbers pairs as it meets them, in an open-addressed table.
type pairNumbers struct {
	list  []uint64
	slots []pairSlot
}

type pairSlot struct {
	high, low uint32
	// next is the pair's number plus one, or 0 in a free slot.
	next int32
}

func (p *pairNumbers) number(pair uint64) int32 {
	if 2*len(p.list) >= len(p.slots) {
		p.slots = make([]pairSlot, max(1<<10, 4*len(p.slots)))
		for i, old := range p.list {
			*p.find(old) = pairSlot{uint32(old >> 32), uint32(old), int32(i + 1)}
		}
	}
	slot := p.find(pair)
	if slot.next == 0 {
		p.list = append(p.list, pair)
		*slot = pairSlot{uint32(pair >> 32), uint32(pair), int32(len(p.list))}
	}
	return slot.next - 1
}

func (p *pairNumbers) find(pair uint64) *pairSlot {
	for i := splitmix.Mix(pair); ; i++ {
		if slot := &p.slots[i&uint64(len(p.slots)-1)]; slot.next == 0 || uint64(slot.high)<<32|uint64(slot.low) == pair {
			return slot
		}
	}
}
