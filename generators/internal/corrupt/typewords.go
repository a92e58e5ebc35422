package corrupt

import (
	"slices"
)

var typeWords = &Corruptor{
	Name: "type-words", Doc: "a place's type in the source's own words",
	Forms: typeVocabularies,
	Apply: func(c *Cell) string {
		if words, ok := placeTypes[c.Value]; ok {
			return words[slices.Index(typeVocabularies, c.Form)]
		}
		return c.Value
	},
}

var typeVocabularies = []string{"ontology", "path", "code", "broad"}

// placeTypes has a word for each vocabulary. As in real gazetteers, some
// vocabularies do not tell all types apart.
var placeTypes = table(`city=City,location/citytown,P.PPLA,settlement town=Town,location/citytown,P.PPL,settlement
	village=Village,location/citytown,P.PPL,settlement district=AdministrativeRegion,location/division,A.ADM2,area
	island=Island,geography/island,T.ISL,landform mountain=Mountain,geography/mountain,T.MT,landform
	lake=BodyOfWater,geography/lake,H.LK,water`)
