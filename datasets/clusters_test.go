package datasets

import (
	"reflect"
	"strings"
	"testing"

	"github.com/erlab-go/erlab/datasets/records"
)

func TestClustersAreWrittenExactlyAndReadBack(t *testing.T) {
	builder := records.NewBuilder()
	for _, name := range [][2]string{{"a:b", " 007"}, {"a:b", `say "hi", x`}, {"c", "=1+1"}, {"c", "z"}} {
		builder.Add(name[0], name[1])
	}
	table, _, _ := builder.Build()
	var stars records.Clustering
	stars.Add(2, 0, 1)
	stars.Add(3, 1)
	for _, c := range []struct {
		clustering records.Clustering
		want       string
	}{
		{records.FromLabels([]int32{0, -1, 0, -1}), `source,id,cluster
a:b," 007",a\:b: 007
a:b,"say ""hi"", x","a\:b:say ""hi"", x"
c,=1+1,a\:b: 007
c,z,c:z
`},
		{stars, `source,id,cluster
a:b," 007",c:=1+1
a:b,"say ""hi"", x",c:=1+1
a:b,"say ""hi"", x",c:z
c,=1+1,c:=1+1
c,z,c:z
`},
	} {
		var out strings.Builder
		if err := WriteClusters(&out, table, c.clustering); err != nil {
			t.Fatal(err)
		}
		equal(t, out.String(), c.want)
		back, _, err := ReadClusters(writeScratch(t, out.String()), table)
		if err != nil || !reflect.DeepEqual(back, c.clustering) {
			t.Errorf("read back %v, %v; want %v", back, err, c.clustering)
		}
	}
}

func TestOmittedRecordsAreSingletons(t *testing.T) {
	clustering, _, err := ReadClusters(writeScratch(t, "Cluster ID;ID\nk;4\nk;2\n;3\n"), bare(t, "a:1", "a:2", "b:3", "b:4"))
	if err != nil {
		t.Fatal(err)
	}
	equal(t, clustering, "{[0 1 3 4] [0 1 3 2]}")
}

func TestReadScoring(t *testing.T) {
	inFolder(t, "pairs.csv", "id1,id2\n1,2\n2,9\n", "truth.csv", "source,id,entity\na,1,x\nb,2,x\nb,4,y\n",
		"found.csv", "source,id,cluster\na,1,k\nb,2,k\nb,3,k\n", "other.csv", "source,id,cluster\nz,1,k\n")
	d, clustering, err := ReadScoring(GoldSpec{File: "pairs.csv"}, "found.csv")
	if err != nil {
		t.Fatal(err)
	}
	equal(t, show(d.Table), "; :9=; a:1=; b:2=; b:3=")
	equal(t, d.Truth.Entity, "[0 0 0 1]")
	equal(t, clustering, "{[0 1 4] [0 1 2 3]}")
	mentions(t, d.Warnings, "1 of the 4 records are in no cluster")

	if d, _, err = ReadScoring(GoldSpec{File: "truth.csv"}, "found.csv"); err != nil {
		t.Fatal(err)
	}
	equal(t, d.Truth.Entity, "[0 0 -1 1]")

	_, _, err = ReadScoring(GoldSpec{File: "truth.csv"}, "other.csv")
	mentions(t, err, "no record in common")
}
