package packed

import (
	"cmp"
	"context"
	"io"
	"slices"
	"sync/atomic"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/internal/format/wire"
	"github.com/erlab-go/erlab/internal/sys/parallel"
	"github.com/erlab-go/erlab/internal/sys/prefetch"
	"github.com/erlab-go/erlab/internal/sys/unionfind"
	"github.com/erlab-go/erlab/runners"
)

// A pack has about as many records as a part, and at most about packLinks links.
const packLinks = 1 << 21

// A Group is records that must stay together, named by the first.
type Group struct {
	First   int32
	Records int
}

// A Layout is what the driver has found of the groups.
type Layout struct {
	// Records counts those of each pack.
	Records  []int
	Links    int64
	Entities int
	// Giant is the largest group.
	Giant Group
}

// Crowded reports whether one group holds so much that packs would save little.
func (l Layout) Crowded(t Table) bool { return 4*l.Giant.Records > t.Shape.Len() }

// packNumbers holds each record's pack.
type packNumbers []uint16

func (p packNumbers) Size() int64 { return 2 * int64(len(p)) }

func (p packNumbers) Encode(to io.Writer) error {
	w := wire.NewWriter(to)
	wire.PutSlice(w, p)
	return w.Flush()
}

func (p Packing) numbersKey() runners.Key { return stage.Key("pack numbers", p) }

// numbers frees those of the packing before, since nobody tells a worker that a step is over.
func (p Packing) numbers(ctx context.Context, store *runners.Store) (packNumbers, error) {
	key := p.numbersKey()
	latest, _ := runners.Memo(store, "latest pack numbers", func() (*atomic.Pointer[runners.Key], int64, error) {
		return new(atomic.Pointer[runners.Key]), 0, nil
	})
	if before := latest.Swap(&key); before != nil && *before != key {
		store.Forget(*before)
	}
	return runners.Get(ctx, store, key, func(from io.Reader) (packNumbers, error) {
		r := wire.NewReader(from)
		return wire.Slice[uint16](r), r.Err()
	})
}

// layOut finds the groups, and stores which pack each record is in.
func (p Packing) layOut(ctx context.Context, store *runners.Store) (layout Layout, err error) {
	key := stage.Key("layout", p)
	if layout, err = stage.GetSmall[Layout](ctx, store, key); err == nil && store.Has(ctx, p.numbersKey()) {
		return layout, nil
	}
	layout, sets := Layout{}, unionfind.New(p.Links.Table.Shape.Len())
	if layout.Links, err = p.joinLinks(ctx, store, sets); err != nil {
		return layout, err
	}
	if p.Truth {
		if layout.Entities, err = p.Links.Table.joinEntities(ctx, store, sets); err != nil {
			return layout, err
		}
	}
	layout.Giant = largest(sets)
	layout.Records = make([]int, min(1<<16, max(p.Links.Table.parts(), shares(max(1, layout.Links), packLinks))))
	defer store.Forget(p.numbersKey())
	if err := store.Put(ctx, p.numbersKey(), fill(layout.Records, sets)); err != nil {
		return layout, err
	}
	return layout, store.Put(ctx, key, &stage.Small[Layout]{Value: layout})
}

// joinLinks reads the next links while it joins those before.
func (p Packing) joinLinks(ctx context.Context, store *runners.Store, sets unionfind.Forest) (count int64, err error) {
	read := make(chan []records.Link, 1)
	go func() {
		defer close(read)
		for _, key := range p.Links.Keys() {
			list, failed := linksAt(ctx, store, key, linksSection)
			if err = cmp.Or(failed, ctx.Err()); err != nil {
				return
			}
			read <- records.AtLeast(list.Links, p.Least)
		}
	}()
	for links := range read {
		for i, link := range links {
			// The workers wait for this loop, and it would wait for memory.
			later, soon := links[min(i+32, len(links)-1)], links[min(i+16, len(links)-1)]
			prefetch.One(&sets[later.A])
			prefetch.One(&sets[later.B])
			prefetch.One(&sets[max(0, sets[soon.A])])
			prefetch.One(&sets[max(0, sets[soon.B])])
			sets.Union(link.A, link.B)
		}
		count += int64(len(links))
	}
	return count, err
}

func (t Table) joinEntities(ctx context.Context, store *runners.Store, sets unionfind.Forest) (entities int, err error) {
	// Entities are numbered by their first records, so a new one is the next.
	var first []int32
	record := int32(0)
	for _, key := range t.PartKeys() {
		own, err := sliceAt[int32](ctx, store, key, entitiesSection)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		for _, entity := range own {
			if int(entity) == len(first) {
				first = append(first, record)
			} else if entity >= 0 {
				sets.Union(first[entity], record)
			}
			record++
		}
	}
	return len(first), nil
}

func largest(sets unionfind.Forest) Group {
	root := int32(slices.Index(sets, slices.Min(sets)))
	first := int32(0)
	for sets.Find(first) != root {
		first++
	}
	return Group{first, int(sets.Size(root))}
}

// fill puts each set into a pack, and counts the packs' records. Large sets go first, each
// to the emptiest pack. The others go by a hash, so that a pack is a fair sample of
// them, unless that pack is full.
func fill(packs []int, sets unionfind.Forest) packNumbers {
	numbers, full := make(packNumbers, len(sets)), len(sets)/len(packs)+1
	// A record that is no root has no size above 0.
	isLarge := func(root int32) bool { return int(sets.Size(root)) > full/256+1 }
	put := func(root int32, pack int) {
		numbers[root] = uint16(pack)
		packs[pack] += int(sets.Size(root))
	}
	var large []int32
	for r := range sets {
		if isLarge(int32(r)) {
			large = append(large, int32(r))
		}
	}
	slices.SortStableFunc(large, func(x, y int32) int { return cmp.Compare(sets.Size(y), sets.Size(x)) })
	for _, root := range large {
		put(root, slices.Index(packs, slices.Min(packs)))
	}
	for r, parent := range sets {
		if parent >= 0 || isLarge(int32(r)) {
			continue
		}
		pack := int(uint64(r) * 0x9e3779b97f4a7c15 >> 32 * uint64(len(packs)) >> 32)
		for packs[pack] >= full {
			pack = (pack + 1) % len(packs)
		}
		put(int32(r), pack)
	}
	parallel.Ranges(len(sets), func(first, end int32) {
		for r := first; r < end; r++ {
			if sets[r] >= 0 {
				numbers[r] = numbers[sets.Root(r)]
			}
		}
	})
	return numbers
}
