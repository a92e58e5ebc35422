package clustering

import (
	"errors"

	"github.com/erlab-go/erlab/algorithms/linking"
)

// One comparison of representatives may find leastLinkLimit links, or
// linksPerRecord for each record if that is more. Only a large block of values
// that are nearly all alike gets there, and it would not fit in memory.
var leastLinkLimit, linksPerRecord int64 = 50_000_000, 16

func linkLimit(in Input) int64 { return max(leastLinkLimit, linksPerRecord*int64(in.Table.Len())) }

func tooManyLinks(err error) bool { return errors.As(err, new(*linking.TooManyLinksError)) }
