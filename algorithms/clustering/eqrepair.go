package clustering

import (
	"context"

	"github.com/erlab-go/erlab/algorithms/graph"
)

// eq-repair starts from the components. While a network of three or more
// records rates badly, it cuts the link that its neighbours support least: see
// [graph.Rater.Repair].
var eqRepairAlgorithm = Algorithm{
	Name:        "eq-repair",
	Idea:        "Components, with the least supported links cut until eQ rates no network as bad.",
	Cost:        "about the triangles of the bad networks",
	Paper:       `eQ is from Idrissou et al., "Network metrics for assessing the quality of entity resolution between multiple datasets"`,
	NewSettings: func() any { return defaultEQRepair() },
	Run:         eqRepair,
}

type eqRepairSettings struct {
	EQ       float64 `json:"eq,omitempty" min:"0.55" max:"0.99" doc:"eq-repair cuts a network whose eQ is at most this (0.75)."`
	AllPairs int     `json:"all_pairs,omitempty" min:"1" doc:"Above this many records, a group is too large for the full method (2,000)."`
}

func defaultEQRepair() *eqRepairSettings { return &eqRepairSettings{EQ: graph.BadUpTo, AllPairs: 2000} }

func eqRepair(ctx context.Context, in Input) (Result, error) {
	settings, ok := in.Settings.(*eqRepairSettings)
	if !ok {
		settings = defaultEQRepair()
	}
	rater := graph.Rater{AllPairs: settings.AllPairs}
	pieces, err := rater.Repair(ctx, in.Table, in.Links, settings.EQ)
	return Result{Clustering: pieces}, err
}
