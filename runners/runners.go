// Package runners says what a shard is and what it means to run one, and holds
// the store through which shards pass their outputs. It knows nothing about
// records or clustering.
//
// A [Shard] names an [Op] and is itself named by a [Key], a hash of all that
// its output depends on. A shard is done when the [Store] has that key. So a
// [Runner] may skip it, or run it twice, and no result changes.
//
// Package local runs shards on goroutines, package temporal on other machines.
package runners

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"io"
)

// A Key names a value by all that it depends on.
type Key string

// NewKey returns the SHA-256, in hex, of the length-prefixed parts.
func NewKey(parts ...string) Key {
	hash := sha256.New()
	for _, part := range parts {
		hash.Write(binary.LittleEndian.AppendUint64(nil, uint64(len(part))))
		_, _ = io.WriteString(hash, part)
	}
	return Key(hex.EncodeToString(hash.Sum(nil)))
}

// A Value is the input or output of a shard. It never changes once stored.
type Value interface {
	Encode(io.Writer) error
	// Size is about how many bytes of memory the value holds.
	Size() int64
}

// A Shard is one piece of work.
type Shard struct {
	Key Key
	Op  string
	// Args is small JSON that names the keys of the shard's inputs.
	Args []byte
	// Small marks milliseconds of work, which a runner may batch.
	Small bool
	// Input is optional. It is handed over in memory where that is possible,
	// and else as a blob. An op reads it with [InputOf].
	Input Value `json:"-"`
}

// InputKey is where a runner stores the shard's Input to send it elsewhere.
func (s Shard) InputKey() Key { return NewKey("input", string(s.Key)) }

// An Op computes a shard's output, as a pure function of the shard.
type Op func(ctx context.Context, env *Env, shard Shard) (Value, error)

// An Env is what an op may use.
type Env struct {
	Store *Store
	// Runner runs nested shards. The op's worker is free to run them while the
	// op waits, so one worker is always enough.
	Runner Runner
}

// InputOf returns the shard's Input, wherever the shard runs.
func InputOf[T Value](ctx context.Context, env *Env, shard Shard, decode func(io.Reader) (T, error)) (T, error) {
	if input, ok := shard.Input.(T); ok {
		return input, nil
	}
	return load(ctx, env.Store, shard.InputKey(), decode)
}

// A Runner executes shards. It is safe for concurrent use.
type Runner interface {
	// Run skips the shards whose key the store has, and stores the output of
	// each other one under its key. It calls done, which may be nil, once for
	// each shard and never for two at once. A shard that fails or panics is an
	// outcome with an error, and the others go on: Run itself fails only if the
	// runner does, or if ctx ends.
	Run(ctx context.Context, shards []Shard, done func(i int, o Outcome)) error
}
