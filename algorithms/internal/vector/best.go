package vector

import "math"

// A Neighbour is a row and its dot product with some other.
type Neighbour struct {
	Row int32
	Dot float32
}

func (a Neighbour) before(b Neighbour) bool { return a.Dot > b.Dot || a.Dot == b.Dot && a.Row < b.Row }

// best is the nearest neighbours met so far, nearest first. Its capacity is
// how many it keeps.
type best []Neighbour

// newLists returns n empty lists in one allocation.
func newLists(n, size int) []best {
	all, lists := make([]Neighbour, n*size), make([]best, n)
	for i := range lists {
		lists[i] = all[i*size : i*size : (i+1)*size]
	}
	return lists
}

// floor returns a dot product below which the list wants nothing.
func (b best) floor() float32 {
	if len(b) < cap(b) {
		return -math.MaxFloat32
	}
	return b[len(b)-1].Dot
}

func (b best) wants(n Neighbour) bool { return len(b) < cap(b) || n.before(b[len(b)-1]) }

// insert adds a neighbour that the list wants, unless it is there already, and
// returns its place.
func (b *best) insert(n Neighbour) int {
	list := *b
	at := len(list)
	for at > 0 && n.before(list[at-1]) {
		at--
	}
	if at > 0 && list[at-1].Row == n.Row {
		return at - 1
	}
	if len(list) < cap(list) {
		list = list[:len(list)+1]
	}
	copy(list[at+1:], list[at:])
	list[at] = n
	*b = list
	return at
}
