package records

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// The ids share long prefixes, hold zero bytes and are prefixes of each other,
// which is what a radix sort can get wrong.
func TestBuildSortsAsBytes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	prefixes := []string{"", "http://example.org/resource/", strings.Repeat("x", 300), "\x00"}
	var want []string
	for range 20_000 {
		id := []byte(prefixes[random.IntN(len(prefixes))])
		for range random.IntN(12) {
			id = append(id, "\x00a\xff"[random.IntN(3)])
		}
		want = append(want, "ba"[random.IntN(2):][:1]+string(id))
	}
	slices.Sort(want)
	want = slices.Compact(want)
	order, builder := random.Perm(len(want)), NewBuilder("whole")
	for _, i := range order {
		builder.Add(want[i][:1], want[i][1:], want[i])
	}
	table, rows, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	for r := range int32(len(want)) {
		column := &table.Columns[0]
		if got := table.SourceName(r) + table.ID(r); got != want[r] || column.Value(r) != got || column.Codes[r] != r+1 || order[rows[r]] != int(r) {
			t.Fatalf("record %d is %q with the value %q, want %q", r, got, column.Value(r), want[r])
		}
	}
}

func TestBuildNamesTheFirstTwoRowsOfARepeatedID(t *testing.T) {
	builder := NewBuilder()
	for row := range 500 {
		builder.Add("s", []string{"b", "c", "a"}[row%3])
	}
	_, _, err := builder.Build()
	if repeated, ok := errors.AsType[*RepeatedIDError](err); !ok || *repeated != (RepeatedIDError{"s", "a", 2, 5}) {
		t.Errorf("got %#v", err)
	}
}

func TestAppendCodesIsCodeForEach(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	texts := make([]string, 60_001)
	for i := range texts {
		texts[i] = strings.Repeat(string(rune('a'+random.IntN(9000))), random.IntN(3))
	}
	var one, many Interner
	var want []int32
	for i := 0; i < len(texts); i += 3 {
		want = append(want, one.Code(texts[i]))
	}
	if got := many.AppendCodes(nil, texts, 3); !slices.Equal(got, want) {
		t.Error("the codes differ")
	}
}
