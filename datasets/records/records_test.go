package records

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"
)

func tableOf(t *testing.T, rows [][3]string) *Table {
	t.Helper()
	b := NewBuilder("name")
	for _, row := range rows {
		b.Add(row[0], row[1], row[2])
	}
	table, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func encoded(t *testing.T, table *Table) []byte {
	var out bytes.Buffer
	if err := table.Encode(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestRowOrderChangesNoByteOfATable(t *testing.T) {
	var rows [][3]string
	for i := range 500 {
		rows = append(rows, [3]string{"s" + strconv.Itoa(i%3), strconv.Itoa(i), []string{"", strconv.Itoa(i % 70)}[min(1, i%5)]})
	}
	want := encoded(t, tableOf(t, rows))
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	if !bytes.Equal(encoded(t, tableOf(t, rows)), want) {
		t.Error("other bytes after shuffling")
	}
	table, err := DecodeTable(bytes.NewReader(want))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if r, ok := table.Find(row[0], row[1]); !ok || table.Column("name").Value(r) != row[2] {
			t.Fatalf("%v is lost", row)
		}
	}
	if _, ok := table.Find("s0", "1"); ok {
		t.Error("found an id in the wrong source")
	}
	if _, err := DecodeTable(bytes.NewReader(want[:len(want)-1])); err == nil {
		t.Error("a cut table was read")
	}
}

func TestARepeatedIDNamesBothRows(t *testing.T) {
	b := NewBuilder()
	for _, source := range []string{"a", "b", "a"} {
		b.Add(source, "1")
	}
	_, _, err := b.Build()
	if repeated, ok := errors.AsType[*RepeatedIDError](err); !ok || *repeated != (RepeatedIDError{"a", "1", 0, 2}) {
		t.Errorf("got %v", err)
	}
}

func TestFromLabelsOrdersClustersByFirstRecord(t *testing.T) {
	c := FromLabels([]int32{4, -1, 0, 4, -1, 0})
	if want := (Clustering{Starts: []int32{0, 2, 3, 5, 6}, Members: []int32{0, 3, 1, 2, 5, 4}}); !reflect.DeepEqual(c, want) {
		t.Errorf("got %v", c)
	}
	c.Add(5, 0)
	if got := c.Labels(7); !slices.Equal(got, []int32{0, 1, 2, 0, 3, 2, -1}) {
		t.Errorf("labels %v", got)
	}
}

func TestLinkOrderAndInclusiveThresholds(t *testing.T) {
	links := []Link{NewLink(3, 1, 300_000), NewLink(0, 9, 299_999), NewLink(1, 2, 300_000), NewLink(5, 6, One)}
	SortLinks(links)
	if got := AtLeast(links, Quantize(0.1+0.2)); !slices.Equal(got, []Link{{5, 6, One}, {1, 2, 300_000}, {1, 3, 300_000}}) {
		t.Errorf("got %v", got)
	}
}
