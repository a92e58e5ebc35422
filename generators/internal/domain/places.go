package domain

import (
	"slices"
	"strconv"

	"github.com/erlab-go/erlab/generators/internal/corrupt"
	"github.com/erlab-go/erlab/generators/internal/random"
	"github.com/erlab-go/erlab/generators/internal/words"
)

// Places lie in regions. Distant towns share a name, and a town may have a
// district, lake or suburb of its name next to it.
var Places = &Domain{
	Name:    "places",
	Columns: []string{"label", "type", "lat", "lon"},
	Hidden:  []string{"region"},
	Sources: 4,
	Rules:   placeRules,
	New: func(seed uint64, _ int) Maker {
		p := &places{random.New(seed, "place"), random.New(seed, "site"), random.New(seed, "same site"), random.New(seed, "region")}
		return p.make
	},
}

var (
	regionSkew = random.NewSkew([][2]int{{10, 250}, {60, 600}, {400, 900}, {3000, 1000}})
	labelSkew  = random.NewSkew([][2]int{{20, 25}, {300, 100}, {10_000, 350}, {20_000_000, 1000}})
	placeKinds = words.Split("town|village|city|town|village|city|district|island|mountain|lake")
	neighbours = [][3]string{
		{"", " District", "district"}, {"", "", "district"}, {"Lake ", "", "lake"}, {"Mount ", "", "mountain"},
		{"North ", "", "village"}, {"West ", "", "town"}, {"", " Heights", "village"}, {"", " Island", "island"},
	}
)

// degree is the number of units of a coordinate, which has five decimals.
const degree = 100_000

type places struct{ own, sites, runs, regions random.Stream }

func (p *places) make(entity int, row *Row) {
	first := head(p.runs, entity, 0.06)
	own, site := p.own.At(entity), p.sites.At(first)
	region := p.regions.At(regionSkew.Rank(&site))
	lat := region.Between(-45*degree, 62*degree) + site.Between(-2*degree, 2*degree)
	lon := region.Between(-175*degree, 175*degree) + site.Between(-3*degree, 3*degree)
	form := [3]string{"", "", random.Favour(&site, placeKinds)}
	if entity != first {
		start := site.At(0)
		form = neighbours[(start.Below(len(neighbours))+entity-first)%len(neighbours)]
		lat += own.Between(-degree/5, degree/5)
		lon += own.Between(-degree/5, degree/5)
	}
	row.text(form[0])
	if site.Below(10) == 0 {
		row.text(random.Pick(&site, suburbPrefixes[6:]))
	}
	if rank := labelSkew.Rank(&site); region.Below(3) == 0 {
		row.b = random.Pick(&region, words.Languages[:3]).Append(row.b, rank)
	} else {
		row.b = words.Towns().Append(row.b, rank)
	}
	row.Put(form[1])
	row.Put(form[2])
	for _, units := range [2]int{lat, lon} {
		row.b = strconv.AppendFloat(row.b, float64(units)/degree, 'f', 5, 64)
		row.end()
	}
	row.b = words.Towns().Append(row.b, region.Below(1<<30))
	row.end()
}

func placeRules(sources int) []corrupt.Rule {
	sometimes := func(rate float64, rule corrupt.Rule) corrupt.Rule {
		rule.Rate = rate
		return rule
	}
	return slices.Concat(
		corrupt.Typos(0.02, "label"),
		[]corrupt.Rule{
			corrupt.Error("phonetic", 0.02, "label"),
			corrupt.Error("abbreviate", 0.2, "label"),
			corrupt.Error("outdated", 0.004, "label"),
			{Corruptor: "coordinate", Rate: 0.6, Columns: []string{"lat", "lon"}, Amount: 0.03},
			{Corruptor: "coordinate", Rate: 0.01, Columns: []string{"lat", "lon"}, Amount: 1.5},
			{Corruptor: "coordinate", Rate: 0.004, Columns: []string{"lon"}, Form: "sign"},
		},
		corrupt.Deal(sources,
			[]corrupt.Rule{
				corrupt.Habit("type-words", "ontology", "type"), {Corruptor: "missing", Rate: 0.25, Columns: []string{"lat", "lon"}, Together: true},
				sometimes(0.4, corrupt.Merged("label", "region", "{value}, {with}", true)),
			},
			[]corrupt.Rule{corrupt.Habit("type-words", "path", "type"), corrupt.Habit("round", "4", "lat", "lon")},
			[]corrupt.Rule{corrupt.Habit("type-words", "code", "type")},
			[]corrupt.Rule{
				corrupt.Habit("type-words", "broad", "type"), corrupt.Error("missing", 0.5, "type"),
				corrupt.Habit("accents", "", "label"), corrupt.Habit("round", "2", "lat", "lon"),
				sometimes(0.7, corrupt.Merged("label", "region", "{value} ({with})", true)),
			},
		),
	)
}
