package stage

import (
	"bytes"
	"context"
	"io"

	"github.com/erlab-go/erlab/algorithms/linking"
	"github.com/erlab-go/erlab/runners"
)

// A sharedJob is a job as a shard's input. A runner that has to encode it thereby
// puts the segments that it shares with other jobs into the store.
type sharedJob struct {
	*linking.Job
	put func(segment []byte) (string, error)
}

func (j sharedJob) Encode(to io.Writer) error { return j.EncodeShared(to, j.put) }

// A segment is stored as it is.
type segment []byte

func (s segment) Size() int64 { return int64(len(s)) }

func (s segment) Encode(to io.Writer) error {
	_, err := to.Write(s)
	return err
}

func (s *spreader) share(ctx context.Context, job *linking.Job) sharedJob {
	return sharedJob{job, func(data []byte) (string, error) {
		// With the parent in the key, no other shard's end deletes it.
		key := runners.NewKey("segment", string(s.parent), string(data))
		s.keep(key)
		defer s.env.Store.Forget(key)
		return string(key), s.env.Store.Put(ctx, key, segment(data))
	}}
}

func jobOf(ctx context.Context, env *runners.Env, shard runners.Shard) (sharedJob, error) {
	return runners.InputOf(ctx, env, shard, func(from io.Reader) (sharedJob, error) {
		job, err := linking.DecodeSharedJob(from, func(name string) ([]byte, error) {
			var data bytes.Buffer
			err := env.Store.CopyTo(ctx, &data, runners.Key(name))
			return data.Bytes(), err
		})
		return sharedJob{Job: job}, err
	})
}
