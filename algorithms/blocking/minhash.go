package blocking

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/erlab-go/erlab/algorithms/internal/tokens"
	"github.com/erlab-go/erlab/internal/sys/splitmix"
)

// minhash is locality-sensitive hashing on the signatures of Broder, "On the
// resemblance and containment of documents". Two texts whose sets of tokens have
// Jaccard similarity s share a block with probability 1 - (1 - s^rows)^bands.
var minhash = Method{
	Name:        "minhash",
	Doc:         "Records whose sets of tokens probably overlap much.",
	NewSettings: func() any { return &minhashSettings{Settings: tokens.Trigrams, Bands: 16, Rows: 4} },
	UsesSeed:    true,
	Block:       minhashKeys,
}

type minhashSettings struct {
	tokens.Settings
	Bands int `json:"bands,omitempty" min:"1" max:"256" doc:"The keys of a record. More find more pairs."`
	Rows  int `json:"rows,omitempty" min:"1" max:"32" doc:"The hashes in a key. More find fewer pairs."`
}

func (s *minhashSettings) Validate() error {
	switch {
	case s.Bands < 1 || s.Bands > 256:
		return errors.New("bands: must be from 1 to 256")
	case s.Rows < 1 || s.Rows > 32:
		return errors.New("rows: must be from 1 to 32")
	}
	return s.Settings.Validate()
}

func minhashKeys(_ context.Context, in Input) (*Keys, error) {
	s := in.Settings.(*minhashSettings)
	// This is known before any hash is taken.
	if n := in.Fields.Table.Len(); int64(n)*int64(s.Bands) > mostKeys {
		return nil, fmt.Errorf("%d bands for each of %d records are more than the limit of %d keys; use at most %d bands", s.Bands, n, mostKeys, mostKeys/int64(n))
	}
	salts := make([]uint64, s.Bands*s.Rows)
	for i := range salts {
		salts[i] = splitmix.Mix(splitmix.Mix(in.Seed^hashText("minhash")) + uint64(i))
	}
	return collect(in.row(), func(c *collector, cells []string) {
		hashes := make([]uint64, 0, 128)
		s.Split(c.join(cells), func(token string) { hashes = append(hashes, hashText(token)) })
		for band := 0; band < s.Bands && len(hashes) > 0; band++ {
			key := uint64(band)
			for _, salt := range salts[band*s.Rows:][:s.Rows] {
				least := uint64(math.MaxUint64)
				for _, hash := range hashes {
					least = min(least, splitmix.Mix(hash^salt))
				}
				key = splitmix.Mix(key + least)
			}
			c.add(strconv.AppendUint(c.key, key, 32))
		}
	})
}

// hashText is 64-bit FNV-1a.
func hashText(text string) uint64 {
	hash := uint64(14695981039346656037)
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * 1099511628211
	}
	return hash
}
