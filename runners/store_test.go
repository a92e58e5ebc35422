package runners

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
)

type text string

func (t text) Size() int64 { return int64(len(t)) }

func (t text) Encode(w io.Writer) error {
	_, err := io.WriteString(w, string(t))
	return err
}

func decodeText(r io.Reader) (text, error) {
	data, err := io.ReadAll(r)
	return text(data), err
}

func open(t *testing.T, options StoreOptions) *Store {
	t.Helper()
	s, err := NewStore(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

func put(t *testing.T, s *Store, key Key, value text) {
	t.Helper()
	if err := s.Put(t.Context(), key, value); err != nil {
		t.Error(err)
	}
}

func expect(t *testing.T, s *Store, key Key, want text) {
	t.Helper()
	if got, err := Get(t.Context(), s, key, decodeText); got != want || err != nil || !s.Has(t.Context(), key) {
		t.Errorf("got %.20q, %v; want %.20q", got, err, want)
	}
}

func blobPath(dir string, key Key) string { return filepath.Join(dir, string(key[:2]), string(key)) }

func TestKeysKeepPartsApart(t *testing.T) {
	if NewKey("ab", "c") == NewKey("a", "bc") || NewKey("a") == NewKey("a", "") {
		t.Error("different parts have one key")
	}
}

func TestValuesOutliveTheStore(t *testing.T) {
	dir := t.TempDir()
	for _, size := range []int{0, 1, frameBytes, 2*frameBytes + 1} {
		value := text(strings.Repeat("x", size))
		key := NewKey(string(value))
		put(t, open(t, StoreOptions{URL: dir}), key, value)
		var copied bytes.Buffer
		s := open(t, StoreOptions{URL: "file://" + filepath.ToSlash(dir)})
		if err := s.CopyTo(t.Context(), &copied, key); err != nil || text(copied.String()) != value {
			t.Errorf("copied %d of %d bytes: %v", copied.Len(), size, err)
		}
		expect(t, s, key, value)
	}
}

func TestAnyDamageIsAMiss(t *testing.T) {
	dir, key, other := t.TempDir(), NewKey("k"), NewKey("other")
	s := open(t, StoreOptions{URL: dir})
	put(t, s, key, "a value")
	put(t, s, other, "another")
	sound, _ := os.ReadFile(blobPath(dir, key))
	misplaced, _ := os.ReadFile(blobPath(dir, other))
	damaged := [][]byte{misplaced, append(bytes.Clone(sound), 0)}
	for i := range sound {
		damaged = append(damaged, sound[:i])
		for bit := range 8 {
			flipped := bytes.Clone(sound)
			flipped[i] ^= 1 << bit
			damaged = append(damaged, flipped)
		}
	}
	for _, blob := range damaged {
		if err := os.WriteFile(blobPath(dir, key), blob, 0o666); err != nil {
			t.Fatal(err)
		}
		s := open(t, StoreOptions{URL: dir})
		// This decoder stops early and hides errors.
		got, err := Get(t.Context(), s, key, func(r io.Reader) (text, error) {
			_, _ = r.Read(make([]byte, 1))
			return "wrong", nil
		})
		if s.Has(t.Context(), key) || !errors.Is(err, ErrMissing) {
			t.Fatalf("%q reads as %q, %v", blob, got, err)
		}
		s.Close()
	}
	put(t, open(t, StoreOptions{URL: dir}), key, "a value")
	expect(t, open(t, StoreOptions{URL: dir}), key, "a value")
}

func TestANewerFormatIsNamed(t *testing.T) {
	err := readFrames(strings.NewReader(blobMagic+"\x02"), "k", nil)
	if err == nil || !strings.Contains(err.Error(), "newer erlab") {
		t.Error(err)
	}
}

// fullDisk takes a few bytes of each blob.
type fullDisk struct{ Blobs }

func (d fullDisk) Write(ctx context.Context, name string, _ func(io.Writer) error) error {
	return d.Blobs.Write(ctx, name, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<16))
		return &fs.PathError{Op: "write", Path: name, Err: syscall.ENOSPC}
	})
}

func TestAFullDiskIsOneWarning(t *testing.T) {
	dir := t.TempDir()
	folder, _ := openFolder(t.Context(), dir)
	// Nor is there room to spill.
	t.Setenv("TMPDIR", filepath.Join(dir, "absent"))
	s := open(t, StoreOptions{Blobs: fullDisk{folder}, Memory: 1})
	for _, value := range []text{"one", "two", "three"} {
		put(t, s, NewKey(string(value)), value)
		s.Forget(NewKey(string(value)))
	}
	expect(t, s, NewKey("one"), "one")
	if w := s.Warnings(); len(w) != 2 || !strings.Contains(w[0], "no space left") || !strings.Contains(w[1], "memory limit") {
		t.Errorf("warnings: %q", w)
	}
	if litter, _ := filepath.Glob(filepath.Join(dir, "*", "*")); len(litter) > 0 {
		t.Errorf("left behind: %v", litter)
	}
	shared := open(t, StoreOptions{Blobs: fullDisk{folder}, Shared: true})
	if err := shared.Put(t.Context(), "k", text("v")); !errors.Is(err, ErrBlobs) {
		t.Errorf("a shared store: %v", err)
	}
}

func TestMemoryOverflowsToATemporaryFolder(t *testing.T) {
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	spilled := func() int {
		blobs, _ := filepath.Glob(filepath.Join(temporary, "*", "*", "*"))
		return len(blobs)
	}
	s := open(t, StoreOptions{Memory: 10})
	put(t, s, NewKey("a"), "aaaaa")
	put(t, s, NewKey("b"), "bbbbb")
	expect(t, s, NewKey("a"), "aaaaa")
	if spilled() != 0 {
		t.Error("spilled with room to spare")
	}
	put(t, s, NewKey("c"), "ccccc")
	if _, kept := s.memory.get(name{key: NewKey("a")}); spilled() != 1 || !kept || s.memory.used != 10 {
		t.Errorf("%d spilled, %d bytes held, recently used value kept: %v", spilled(), s.memory.used, kept)
	}
	expect(t, s, NewKey("b"), "bbbbb")
	if s.Close(); spilled() != 0 {
		t.Error("the temporary folder outlives the store")
	}
}

func TestTwoStoresShareAFolder(t *testing.T) {
	dir, key, value := t.TempDir(), NewKey("k"), text(strings.Repeat("v", 3*frameBytes))
	var all sync.WaitGroup
	for range 4 {
		s := open(t, StoreOptions{URL: dir})
		all.Go(func() {
			for range 20 {
				put(t, s, key, value)
				s.Forget(key)
				expect(t, s, key, value)
			}
		})
	}
	all.Wait()
}

func TestASharedStoreSeesOthersDelete(t *testing.T) {
	options, key := StoreOptions{URL: t.TempDir(), Shared: true}, NewKey("k")
	s := open(t, options)
	put(t, s, key, "v")
	if err := open(t, options).Delete(t.Context(), key); err != nil || s.Has(t.Context(), key) {
		t.Errorf("still there, or %v", err)
	}
}

func TestMemoIsMadeOnceAndSurvivesAPanic(t *testing.T) {
	s := open(t, StoreOptions{})
	func() {
		defer func() { _ = recover() }()
		_, _ = Memo(s, "k", func() (int, int64, error) { panic("first try") })
	}()
	var made atomic.Int32
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			if n, err := Memo(s, "k", func() (int32, int64, error) { return made.Add(1), 4, nil }); n != 1 || err != nil {
				t.Error(n, err)
			}
		})
	}
	if all.Wait(); s.Has(t.Context(), "k") {
		t.Error("a memo passes for a value")
	}
}

func TestBadLocations(t *testing.T) {
	for _, location := range []string{"file://relative/path", "ftp://host/x"} {
		if _, err := Folder(location); err == nil {
			t.Errorf("%s is accepted", location)
		}
	}
}
