package clustering

import "testing"

func TestMajorityByHand(t *testing.T) {
	const ids, triangles = "a1 a2 a3 b1 b2 b3 c1", "a1 a2 .9, a2 a3 .9, b1 b2 .9, b2 b3 .9, "
	for links, want := range map[string]string{
		// A lone record follows its best link, and is no bridge.
		"a1 c1 .7, b1 c1 .6": "a1 a2 a3 c1 | b1 b2 b3",
		"a1 b1 .8":           "a1 a2 a3 | b1 b2 b3 | c1",
		"a1 b1 .8, a2 b2 .5": "a1 a2 a3 b1 b2 b3 | c1",
		// Of two equal clusters, both must agree.
		"a1 b1 .8, a2 b1 .8, a3 b1 .8": "a1 a2 a3 | b1 b2 b3 | c1",
		// Only the smaller one is asked.
		"b3 c1 .9, a1 b1 .8, a2 b1 .8": "a1 a2 a3 b1 b2 b3 c1",
	} {
		in := graphOf(ids, triangles+links)
		if got := show(in.Table, run(t, "majority", in, "").Clustering); got != want {
			t.Errorf("%s: got %s, want %s", links, got, want)
		}
	}
}
