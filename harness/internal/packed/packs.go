package packed

import (
	"context"
	"slices"

	"github.com/erlab-go/erlab/datasets/records"
	"github.com/erlab-go/erlab/harness/internal/stage"
	"github.com/erlab-go/erlab/internal/pipeline/linklist"
	"github.com/erlab-go/erlab/internal/pipeline/rows"
	"github.com/erlab-go/erlab/metrics"
	"github.com/erlab-go/erlab/runners"
)

// A Packing is the recipe of a table's packs.
type Packing struct {
	Links Links
	// Least is the similarity of the weakest link that the packs hold.
	Least records.Similarity
	// Truth says that a pack holds whole entities, so that it can be scored.
	Truth bool
	// Salt is that of a timed run.
	Salt string
}

// Packs are a packing that has been laid out.
type Packs struct {
	Packing
	Layout Layout
}

// LayOut finds the groups. The links must have been made.
func (p Packing) LayOut(ctx context.Context, store *runners.Store) (Packs, error) {
	layout, err := p.layOut(ctx, store)
	return Packs{p, layout}, err
}

// Len returns the number of packs.
func (p Packs) Len() int { return len(p.Layout.Records) }

// Need returns about how many bytes a shard holds that works on the largest pack.
func (p Packs) Need() int64 {
	t := p.Links.Table
	return int64(float64(slices.Max(p.Layout.Records)) / float64(t.Shape.Len()) * float64(workFactor*t.Bytes+linkNeed*p.Layout.Links))
}

// dealt names outputs that each have two sections for each pack: rows, and then links.
func (p Packs) dealt() []runners.Key { return numbered(stage.Key(opDealPacks, p.Packing), p.Len()) }

// A packRecipe is for one of as many shards as there are packs.
type packRecipe struct {
	Packs Packs
	Index int
}

// Deal sends the records and the links to their packs.
func (p Packs) Deal(ctx context.Context, place Place) error {
	defer place.Store.Forget(p.numbersKey())
	return place.run(ctx, newShards(opDealPacks, p.dealt(), p.Links.Table.PartNeed(), func(i int) packRecipe { return packRecipe{p, i} }), nil)
}

// Remove frees the room of the packs.
func (p Packs) Remove(ctx context.Context, store *runners.Store) {
	remove(ctx, store, append(p.dealt(), p.numbersKey(), stage.Key("layout", p.Packing)))
}

// dealToPacks deals one part, if there are that many, and a share of the links.
func dealToPacks(ctx context.Context, store *runners.Store, r packRecipe) (runners.Sections, error) {
	p := r.Packs
	numbers, err := p.numbers(ctx, store)
	if err != nil {
		return nil, err
	}
	var part rows.Rows
	if r.Index < p.Links.Table.parts() {
		if part, err = p.Links.Table.part(ctx, store, r.Index); err != nil {
			return nil, err
		}
	}
	links, outputs := make([]linklist.List, p.Len()), p.Links.Keys()
	for i := r.Index; i < len(outputs); i += p.Len() {
		list, err := linksAt(ctx, store, outputs[i], linksSection)
		if err != nil {
			return nil, err
		}
		for j, link := range records.AtLeast(list.Links, p.Least) {
			links[numbers[link.A]].Append(list, j)
		}
	}
	var sections runners.Sections
	pack := make([]int32, 1)
	for i, own := range deal(part, p.Len(), func(_ int32, row rows.Row) []int32 { pack[0] = int32(numbers[row.Number()]); return pack }) {
		sections = append(sections, own, encoded(links[i].Encode))
	}
	return sections, nil
}

// links returns those of some packs, in link order.
func (p Packs) links(ctx context.Context, store *runners.Store, first, end int) (*linklist.List, error) {
	keys := p.dealt()
	lists := make([]*linklist.List, (end-first)*len(keys))
	return linklist.Merge(len(lists), func(i int) (list *linklist.List, err error) {
		if lists[i] != nil {
			list, lists[i] = lists[i], nil
			return list, nil
		}
		// Only a single pack's are few enough to keep for the second reading.
		if list, err = linksAt(ctx, store, keys[i%len(keys)], 2*(first+i/len(keys))+1); end == first+1 {
			lists[i] = list
		}
		return list, err
	}, p.Links.Table.Shape.Len(), stage.LinkMemory(store.Budget()))
}

// Pack returns one pack, as a run folder stores it. Its links must be closed.
func (p Packs) Pack(ctx context.Context, store *runners.Store, i int) (*rows.Pack, error) {
	lists, err := gather(ctx, store, p.dealt(), 2*i)
	if err != nil {
		return nil, err
	}
	links, err := p.links(ctx, store, i, i+1)
	return &rows.Pack{Shape: p.Links.Table.Shape, Entities: p.Layout.Entities, Rows: slices.Concat(lists...), Links: links}, err
}

// estimatedWhole reports whether estimated_f1 goes by one pass over all of a table's links, in
// link order. In a larger table, each pack makes that pass over its own.
func estimatedWhole(records int) bool { return records <= 5_000_000 }

// EstimateNeed returns about how many bytes the pass over all links holds, if there is one.
func EstimateNeed(records int) int64 {
	if !estimatedWhole(records) {
		return 0
	}
	return 120 * int64(records)
}

func (p Packs) likelyShard() runners.Shard {
	return newShard(opLikely, p, EstimateNeed(p.Links.Table.Shape.Len()))
}

// likely returns, for each pack, its own of the table's [metrics.LikelyPairs].
func likely(ctx context.Context, store *runners.Store, p Packs) (sections runners.Sections, err error) {
	numbers, err := p.numbers(ctx, store)
	if err != nil {
		return nil, err
	}
	store.Forget(p.numbersKey())
	links, err := p.links(ctx, store, 0, p.Len())
	if err != nil {
		return nil, err
	}
	defer links.Close()
	members := make([]int32, len(numbers))
	for r := range members {
		members[r] = int32(r)
	}
	pairs, sizes := metrics.LikelyPairs(p.Links.Table.Shape.Table(members), links.Links), make([]int, p.Len())
	for _, pair := range pairs {
		sizes[numbers[pair.A]]++
	}
	// A pass for each pack spares a second copy of all the pairs.
	own := make([]metrics.LikelyPair, 0, slices.Max(sizes))
	for pack := range p.Len() {
		own = own[:0]
		for _, pair := range pairs {
			if int(numbers[pair.A]) == pack {
				own = append(own, pair)
			}
		}
		sections = append(sections, sliceSection(own))
	}
	return sections, nil
}
