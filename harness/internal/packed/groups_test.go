package packed

import (
	"testing"

	"github.com/erlab-go/erlab/runners"
)

func TestAWorkerKeepsOnlyTheLatestPackNumbers(t *testing.T) {
	ctx, url := t.Context(), t.TempDir()
	open := func() *runners.Store {
		store, err := runners.NewStore(ctx, runners.StoreOptions{URL: url, Memory: 1 << 20})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = store.Close() })
		return store
	}
	driver, worker := open(), open()
	read := func(salt string) *uint16 {
		p := Packing{Salt: salt}
		if err := driver.Put(ctx, p.numbersKey(), packNumbers{1, 2}); err != nil {
			t.Fatal(err)
		}
		numbers, err := p.numbers(ctx, worker)
		if err != nil {
			t.Fatal(err)
		}
		return &numbers[0]
	}
	first := read("first")
	if read("first") != first {
		t.Error("the numbers of one packing were read twice")
	}
	if read("second"); read("first") == first {
		t.Error("the numbers of an earlier packing were kept")
	}
}
