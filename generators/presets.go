package generators

type preset struct {
	name, domain     string
	records, sources int
	sizes            []float64
}

// halving is the spread of cluster sizes in the MusicBrainz datasets.
var halving = []float64{8, 4, 2, 1, 1}

// presets follow Nentwig's dissertation, Tables 6.2 and 8.1. For persons and
// G1 it gives only the numbers of records, entities and true pairs; the sizes
// here are one way to meet all three. For G2 it gives no truth, so those sizes
// are a guess.
var presets = []preset{
	{"P1", "persons", 5_000_000, 5, []float64{2_963_904, 164_712, 62_224, 30_000, 280_000}},
	{"P2", "persons", 10_000_000, 10, []float64{6_001_517, 143_510, 118_821, 30_000, 10_000, 5000, 3000, 2000, 2000, 310_000}},
	{"M1", "music", 19_375, 5, halving},
	{"M2", "music", 1_937_500, 5, halving},
	{"M3", "music", 19_375_000, 5, halving},
	{"G1", "places", 3054, 4, []float64{40, 23, 56, 700}},
	{"G2", "places", 1_537_243, 5, []float64{10, 50, 25, 10, 5}},
}
