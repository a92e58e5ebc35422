package similarity

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/erlab-go/erlab/algorithms/internal/kind"
	"github.com/erlab-go/erlab/algorithms/internal/lanes"
	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/datasets/records"
)

// comparerOf prepares cells as they are, one record each. It also returns the
// values that were read.
func comparerOf(t testing.TB, name, settingsJSON string, cells ...[]string) (Comparer, records.Texts) {
	t.Helper()
	measure, _ := Lookup(name)
	settings, err := kind.Settings(measure.NewSettings, json.RawMessage(settingsJSON))
	if err != nil {
		t.Fatal(err)
	}
	var values records.TextsBuilder
	for _, row := range cells {
		if measure.Read == nil {
			values.Add(row[0])
		} else {
			values.Add(string(measure.Read(settings, nil, row)))
		}
	}
	return measure.Prepare(Input{Field: &text.Field{Values: values.Texts()}, Settings: settings}).NewComparer(), values.Texts()
}

func oneColumn(values ...string) (cells [][]string) {
	for _, value := range values {
		cells = append(cells, []string{value})
	}
	return cells
}

func TestKnownValues(t *testing.T) {
	const bigrams = `{"tokens":"grams","q":2,"pad":false}`
	for _, c := range []struct {
		measure, settings, a, b string
		want                    float64
	}{
		// Winkler, "Overview of record linkage and current research directions".
		{"jaro-winkler", "", "SHACKLEFORD", "SHACKELFORD", 0.982},
		{"jaro-winkler", "", "DUNNINGHAM", "CUNNIGHAM", 0.896},
		{"jaro-winkler", "", "NICHLESON", "NICHULSON", 0.956},
		{"jaro-winkler", "", "JONES", "JOHNSON", 0.832},
		{"jaro-winkler", "", "MASSEY", "MASSIE", 0.933},
		{"jaro-winkler", "", "ABROMS", "ABRAMS", 0.922},
		{"jaro-winkler", "", "MARTHA", "MARHTA", 0.961},
		{"jaro-winkler", "", "DWAYNE", "DUANE", 0.840},
		{"jaro-winkler", "", "DIXON", "DICKSONX", 0.813},
		{"jaro-winkler", "", "abc", "xyz", 0},
		// Jaro is 13/14 and the prefix 6.
		{"jaro-winkler", `{"variant":"lucene"}`, "abcdefg", "abcdefh", 19.0/21 + 0.6*2/21},
		{"levenshtein", "", "kitten", "sitting", 1 - 3.0/7},
		{"levenshtein", "", "saturday", "sunday", 1 - 3.0/8},
		{"levenshtein", "", "москва", "моксва", 1 - 2.0/6},
		{"damerau", "", "москва", "моксва", 1 - 1.0/6},
		{"damerau", "", "ca", "abc", 1 - 2.0/3},
		{"dice", bigrams, "night", "nacht", 0.25},
		{"dice", bigrams, "a", "a", 1},
		{"jaccard", bigrams, "night", "nacht", 1.0 / 7},
		{"jaccard", "", "to be or not to be", "let it be", 1.0 / 6},
		{"trigram", "", "abc", "abd", 2.0 / 5},
		{"trigram", "", "aaaa", "aaa", 6 / math.Sqrt(8*5)},
		{"trigram", "", "abж", "abc", 2.0 / 5},
		{"exact", "", "a", "b", 0},
		{"monge-elkan", "", "martha jones", "jones marhta", (0.9611 + 1) / 2},
		{"monge-elkan", "", "martha", "marhta xyz", (0.9611 + 0.9611/2) / 2},
		{"numeric", "", "$1,000.00", "800", 0.8},
		{"numeric", "", "-0", "0", 1},
		{"numeric", "", "-1", "1", 0},
		{"numeric", `{"scale":10}`, "1e1", "13", 0.7},
		{"date", `{"days":10}`, "2000-02-27T10:00:00Z", "1 March 2000", 0.7},
		{"date", "", "19151111", "11/11/1915", 1},
		{"date", `{"order":"mdy"}`, "03/04/2001", "Mar 4, 2001", 1},
		{"year", "", "'06", "2006", 1},
		{"year", "", "75", "1977-05-01", 0.8},
		{"year", `{"latest":1999}`, "06", "1906", 1},
		{"duration", "", "2m 4sec", "02:04", 1},
		{"duration", "", "124000", "2.0667", 1},
		{"duration", "", "124", "PT2M7S", 0.9},
		{"duration", `{"unit":"seconds"}`, "3600", "1:00:00", 1},
	} {
		comparer, _ := comparerOf(t, c.measure, c.settings, oneColumn(c.a, c.b)...)
		if got := comparer.Compare(0, 1); math.Abs(got-c.want) > 5e-4 || got != comparer.Compare(1, 0) {
			t.Errorf("%s%s(%q, %q) = %v, want %v", c.measure, c.settings, c.a, c.b, got, c.want)
		}
	}
}

func TestWhatCannotBeReadIsMissing(t *testing.T) {
	for measure, cells := range map[string][]string{
		"numeric": {"NaN", "Inf", "1,5", "x", " "}, "date": {"2001-02-30", "2001", "12:30"},
		"year": {"null", "2", "10809"}, "duration": {"m sec", "n.a.", "-5", "1e3", "1:2:3:4", "pt", "3 days"},
	} {
		_, values := comparerOf(t, measure, "", oneColumn(cells...)...)
		for i, cell := range cells {
			if values.At(int32(i)) != "" {
				t.Errorf("%s reads %q", measure, cell)
			}
		}
	}
}

func TestGeoIsTheHaversineDistance(t *testing.T) {
	// From Nashville to Los Angeles is 2886.444 km on a sphere of 6371 km.
	comparer, _ := comparerOf(t, "geo", `{"km":10000}`, []string{"36.12", "-86.67"}, []string{"33.94", "-118.40"}, []string{"36.12", "273.33"})
	if got := comparer.Compare(0, 1); math.Abs(got-(1-0.2886444)) > 1e-7 {
		t.Errorf("got %v", got)
	}
	if same, around := comparer.Compare(0, 0), comparer.Compare(0, 2); same != 1 || around < 1-1e-12 {
		t.Errorf("one place scores %v, and %v after a full turn", same, around)
	}
}

func TestTFIDFIsThatOfScikitLearn(t *testing.T) {
	// The corpus of scikit-learn's manual. The first two texts share "this is the",
	// of weight 1, and "document", which the second has twice.
	corpus := oneColumn("this is the first document", "this document is the second document", "and this is the third one", "is this the first document", "")
	document, first, second := 1+math.Log(5.0/4), 1+math.Log(5.0/3), 1+math.Log(5.0/2)
	want := (3 + 2*document*document) / math.Sqrt((3+document*document+first*first)*(3+4*document*document+second*second))
	for _, measure := range []string{"tfidf", "soft-tfidf"} {
		comparer, _ := comparerOf(t, measure, "", corpus...)
		if got := comparer.Compare(0, 1); math.Abs(got-want) > 1e-12 || math.Abs(got-0.646926) > 1e-6 {
			t.Errorf("%s: got %v, want %v", measure, got, want)
		}
	}
	// Each text is "jones", of weight 1, and a word of its own.
	soft, _ := comparerOf(t, "soft-tfidf", "", oneColumn("martha jones", "jones marhta")...)
	own := math.Pow(1+math.Log(1.5), 2)
	if got, want := soft.Compare(0, 1), (1+0.961111*own)/(1+own); math.Abs(got-want) > 1e-6 {
		t.Errorf("soft-tfidf: got %v, want %v", got, want)
	}
}

// randomTexts makes texts that are often near each other, around the lengths at
// which the kernels change.
func randomTexts(random *rand.Rand, n int) (texts []string) {
	letters := [][]rune{[]rune("ab"), []rune("abcdefg 12"), []rune("abcж東\x00š")}[random.IntN(3)]
	most := []int{4, 12, 70, 200}[random.IntN(4)]
	var runes []rune
	for range n {
		if random.IntN(3) == 0 || len(runes) == 0 {
			runes = make([]rune, 1+random.IntN(most))
			for i := range runes {
				runes[i] = letters[random.IntN(len(letters))]
			}
		}
		i, j := random.IntN(len(runes)), random.IntN(len(runes))
		runes[i], runes[j] = runes[j], runes[i]
		texts = append(texts, string(runes[random.IntN(min(2, len(runes))):]))
	}
	return texts
}

func TestBoundsAreNeverBelowTheSimilarity(t *testing.T) {
	for _, c := range [][2]string{
		{"exact"}, {"levenshtein"}, {"damerau"}, {"jaro-winkler"}, {"jaro-winkler", `{"variant":"lucene"}`},
		{"trigram"}, {"jaccard"}, {"dice", `{"tokens":"grams","q":1}`}, {"tfidf", `{"tokens":"grams","q":4}`},
	} {
		ruledOut := 0
		for seed := range uint64(20) {
			texts := append(randomTexts(rand.New(rand.NewPCG(seed, 1)), 36), "")
			comparer, _ := comparerOf(t, c[0], c[1], oneColumn(texts...)...)
			codes := make([]int32, len(texts))
			for i := range codes {
				codes[i] = int32(i)
			}
			bounder := comparer.(Bounder)
			if !bounder.Load(codes, len(codes)) {
				t.Fatalf("%s does not load", c)
			}
			for a := range int32(36) {
				slack := make([]float32, len(codes)-int(a), len(codes)+lanes.Padding)
				bounder.Bound(a, int(a), 0.5, 0.9, slack)
				for i, got := range slack {
					var want float64
					if b := a + int32(i); texts[b] != "" {
						want = 0.5 * (comparer.Compare(a, b) - 0.9)
					}
					if float64(got) < want-1e-5 {
						t.Fatalf("%s: slack %v for %q and %q, want at least %v", c, got, texts[a], texts[int(a)+i], want)
					}
					if got < 0 {
						ruledOut++
					}
				}
			}
		}
		if ruledOut < 1000 {
			t.Errorf("%s rules out only %d pairs", c, ruledOut)
		}
	}
}

func TestComparingAllocatesNothing(t *testing.T) {
	for _, measure := range Measures() {
		cells := oneColumn("jonathan smith", "jónathan smyth")
		if measure.Read != nil {
			cells = [][]string{{"20010203", "4"}, {"20010205", "5"}}
		}
		comparer, _ := comparerOf(t, measure.Name, "", cells...)
		if n := testing.AllocsPerRun(10, func() { comparer.Compare(0, 1); comparer.Compare(1, 0) }); n > 0 {
			t.Errorf("%s allocates %v times", measure.Name, n)
		}
	}
}
