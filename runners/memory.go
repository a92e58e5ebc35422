package runners

import (
	"container/list"
	"errors"
	"sync"
)

type name struct {
	key  Key
	memo bool
}

type entry struct {
	name
	value   any
	size    int64
	unsaved Value // the value, if it has no blob and so must not be dropped
}

// A flight is a value that one caller is making and others wait for.
type flight struct {
	done  chan struct{}
	value any
	err   error
}

var errAbandoned = errors.New("its maker panicked")

// memory holds decoded values, the most recently used first.
type memory struct {
	budget   int64
	trimming sync.Mutex

	mu      sync.Mutex
	used    int64
	order   list.List
	entries map[name]*list.Element
	flights map[name]*flight
}

func newMemory(budget int64) *memory {
	return &memory{budget: budget, entries: map[name]*list.Element{}, flights: map[name]*flight{}}
}

func (m *memory) get(n name) (any, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.use(n)
}

func (m *memory) use(n name) (any, bool) {
	element, ok := m.entries[n]
	if !ok {
		return nil, false
	}
	m.order.MoveToFront(element)
	return element.Value.(*entry).value, true
}

// claim returns the value, or else its flight. If that is the caller's own,
// the caller must settle it.
func (m *memory) claim(n name) (value any, making *flight, mine bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if value, ok := m.use(n); ok {
		return value, nil, false
	}
	if making, ok := m.flights[n]; ok {
		return nil, making, false
	}
	m.flights[n] = &flight{done: make(chan struct{}), err: errAbandoned}
	return nil, m.flights[n], true
}

func (m *memory) settle(n name, making *flight) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.flights, n)
	close(making.done)
}

func (m *memory) add(e *entry) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.unlink(e.name)
	m.entries[e.name] = m.order.PushFront(e)
	m.used += e.size
}

func (m *memory) remove(n name) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.unlink(n)
}

func (m *memory) release(n name) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if element, ok := m.entries[n]; ok && element.Value.(*entry).unsaved != nil {
		m.order.MoveToBack(element)
		return
	}
	m.unlink(n)
}

func (m *memory) unlink(n name) {
	if element, ok := m.entries[n]; ok {
		m.used -= m.order.Remove(element).(*entry).size
		delete(m.entries, n)
	}
}

// trim drops entries until the rest fit, saving those that have no blob. It
// spares the newest, which is in use whatever its size.
func (m *memory) trim(save func(Key, Value) bool) {
	if m.budget <= 0 {
		return
	}
	m.trimming.Lock()
	defer m.trimming.Unlock()
	for canSave := true; ; {
		e := m.oldest(canSave)
		if e == nil {
			return
		}
		if e.unsaved != nil && !save(e.key, e.unsaved) {
			canSave = false
			continue
		}
		m.mu.Lock()
		if element, ok := m.entries[e.name]; ok && element.Value == e {
			m.unlink(e.name)
		}
		m.mu.Unlock()
	}
}

func (m *memory) oldest(evenUnsaved bool) *entry {
	m.mu.Lock()
	defer m.mu.Unlock()
	for element := m.order.Back(); m.used > m.budget && element != m.order.Front(); element = element.Prev() {
		if e := element.Value.(*entry); evenUnsaved || e.unsaved == nil {
			return e
		}
	}
	return nil
}
