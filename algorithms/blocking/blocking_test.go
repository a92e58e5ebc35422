package blocking

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/algorithms/internal/sphere"
	"github.com/erlab-go/erlab/algorithms/text"
	"github.com/erlab-go/erlab/datasets/records"
)

// keysOf blocks rows "x,y" of one source, which keep their order.
func keysOf(t *testing.T, method, settings string, rows ...string) *Keys {
	t.Helper()
	builder := records.NewBuilder("x", "y")
	for i, row := range rows {
		x, y, _ := strings.Cut(row, ",")
		builder.Add("s", fmt.Sprintf("%06d", i), x, y)
	}
	table, _, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	keys, err := Spec{Method: method, Columns: []string{"x", "y"}, Settings: json.RawMessage(settings)}.Keys(&text.Fields{Table: table}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return keys
}

func namesOf(keys *Keys, record int) string {
	var names []string
	for _, block := range keys.Of(int32(record)) {
		names = append(names, keys.Name(block))
	}
	slices.Sort(names)
	return strings.Join(names, "|")
}

func TestKeysOfOneRecord(t *testing.T) {
	for _, c := range [][4]string{
		{"prefix", `{"length":3}`, "Évora", "evo"},
		{"prefix", `{"length":2}`, "東京都", "東京"},
		{"prefix", `{"length":4}`, "Al,Green", "al g"},
		{"prefix", `{"length":3}`, ",", ""},
		{"prefix", `{"length":5,"skip":["The"]}`, "The,The End", "the e"},
		{"prefix", `{"length":3,"skip":["the"]}`, "Theory", "the"},
		{"prefix", `{"length":2,"each":true}`, "Ann,Lee", "an le"},
		{"prefix", `{"length":2,"each":true}`, ",Lee", "le"},
		{"exact", "", "Ann,LEE", "ann lee"},
		{"exact", `{"each":true}`, "Ann,LEE", `"ann" "lee"`},
		{"exact", `{"each":true}`, "Ann,", ""},
		// The examples of the US National Archives.
		{"phonetic", "", "Washington,Lee", "W252 L000"},
		{"phonetic", "", "Gutierrez,Pfister", "G362 P236"},
		{"phonetic", "", "Jackson,Tymczak", "J250 T522"},
		{"phonetic", "", "Ashcraft,Van Deusen", "A261 V532"},
		{"phonetic", "", "123,Москва", "МОСК"},
	} {
		if got := namesOf(keysOf(t, c[0], c[1], c[2]), 0); got != c[3] {
			t.Errorf("%s%s of %q is %q, want %q", c[0], c[1], c[2], got, c[3])
		}
	}
}

func TestKeysAreTheSameInEveryRangeOfALargeTable(t *testing.T) {
	var rows []string
	for i := range 30_000 {
		rows = append(rows, fmt.Sprintf("%d,x", i*7919%1000))
	}
	for _, keys := range []*Keys{keysOf(t, "exact", "", rows...), keysOf(t, "prefix", `{"length":3,"each":true}`, rows...)} {
		for i, row := range rows {
			if got := namesOf(keys, i); keys.Count != 1000 || got != strings.Replace(row, ",", " ", 1) {
				t.Fatalf("record %d, %q, has key %q of %d", i, row, got, keys.Count)
			}
		}
	}
}

func TestSortedNeighbourhoodIsASlidingWindow(t *testing.T) {
	ranks := rand.New(rand.NewPCG(1, 1)).Perm(23)
	var rows []string
	for _, rank := range ranks {
		rows = append(rows, fmt.Sprintf("%02d", rank))
	}
	for _, window := range []int{2, 3, 5, 22, 1 << 40} {
		keys := keysOf(t, "sorted-neighbourhood", fmt.Sprintf(`{"window":%d}`, window), append(rows, "")...)
		for a := range 24 {
			for b := range a {
				want := a < 23 && max(ranks[a]-ranks[b], ranks[b]-ranks[a]) < window
				if got := keys.First(int32(a), int32(b)) >= 0; got != want {
					t.Fatalf("window %d: records %d and %d are a candidate: %v", window, a, b, got)
				}
			}
		}
	}
}

func TestTokenTakesTheRarestThatAreShared(t *testing.T) {
	rows := []string{"the red fox,typo", "the red fox", "the red hen", "the hen", "the end"}
	for settings, want := range map[string][]string{
		`{"keys":1}`:      {"fox", "fox", "hen", "hen", "the"},
		`{"max_block":3}`: {"fox|red", "fox|red", "hen|red", "hen", ""},
	} {
		for i := range rows {
			if got := namesOf(keysOf(t, "token", settings, rows...), i); got != want[i] {
				t.Errorf("%s: %q has keys %q, want %q", settings, rows[i], got, want[i])
			}
		}
	}
}

func TestMinhashCollidesAsItsFormulaSays(t *testing.T) {
	const pairs = 3000
	var rows []string
	for i := range pairs { // Each pair has a Jaccard similarity of 1/2.
		rows = append(rows, fmt.Sprintf("a%[1]d b%[1]d c%[1]d", i), fmt.Sprintf("a%[1]d b%[1]d d%[1]d", i))
	}
	keys, met := keysOf(t, "minhash", `{"tokens":"words","bands":5,"rows":3}`, rows...), 0.0
	for i := int32(0); i < 2*pairs-2; i += 2 {
		if keys.First(i, i+1) >= 0 {
			met++
		}
		if keys.First(i, i+2) >= 0 {
			t.Fatalf("records %d and %d share no token, but a block", i, i+2)
		}
	}
	if want := 1 - math.Pow(1-0.125, 5); math.Abs(met/pairs-want) > 0.03 {
		t.Errorf("%.3f of the pairs meet, want %.3f", met/pairs, want)
	}
}

func TestGridKeepsAllNearPairsAndFewFarOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var rows []string
	var points []sphere.Point
	for i := range 1500 { // Around the equator, a pole, the date line and a middle latitude.
		centre := [][2]float64{{0, 0}, {89, 0}, {-60, 180}, {45, 10}}[i%4]
		lat, lon := centre[0]+8*random.Float64()-4, centre[1]+30*random.Float64()-15
		rows, points = append(rows, fmt.Sprint(lat, ",", lon)), append(points, sphere.At(lat, lon))
	}
	keys := keysOf(t, "grid", `{"km":100}`, rows...)
	for a := range points {
		for b := range a {
			km, met := sphere.Km(points[a].SquaredChord(points[b])), keys.First(int32(a), int32(b)) >= 0
			if km <= 100 && !met || km > 600 && met {
				t.Fatalf("%s and %s are %.0f km apart, and a candidate: %v", rows[a], rows[b], km, met)
			}
		}
	}
}

func TestNearestTextPairsEachRecordWithItsNeighbour(t *testing.T) {
	rows := []string{"abbey road", "let it be", "", "abey road", "qqq", "let it bee"}
	for _, settings := range []string{`{"k":1}`, `{"k":1,"effort":2}`} {
		keys := keysOf(t, "nearest-text", settings, rows...)
		if keys.Count != 2 || keys.First(0, 3) < 0 || keys.First(1, 5) < 0 {
			t.Errorf("%s: blocks %v from %v", settings, keys.Blocks, keys.Starts)
		}
	}
}
