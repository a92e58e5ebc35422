package clustering

// A queue is a binary heap that yields first what compare puts first. Unlike
// container/heap it does not allocate for each item.
type queue[T any] struct {
	items   []T
	compare func(a, b T) int
}

func (q *queue[T]) push(item T) {
	q.items = append(q.items, item)
	for i := len(q.items) - 1; i > 0; {
		parent := (i - 1) / 2
		if q.compare(q.items[i], q.items[parent]) >= 0 {
			return
		}
		q.items[i], q.items[parent] = q.items[parent], q.items[i]
		i = parent
	}
}

func (q *queue[T]) pop() T {
	top, last := q.items[0], len(q.items)-1
	q.items[0], q.items = q.items[last], q.items[:last]
	for i := 0; ; {
		child := 2*i + 1
		if child+1 < last && q.compare(q.items[child+1], q.items[child]) < 0 {
			child++
		}
		if child >= last || q.compare(q.items[child], q.items[i]) >= 0 {
			return top
		}
		q.items[i], q.items[child] = q.items[child], q.items[i]
		i = child
	}
}
