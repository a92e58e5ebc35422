//go:build !amd64 || purego

package lanes

// vectors says that the loops in assembly can run. Here there are none, and the
// functions below are never called.
var vectors = false

func addScaled(_, _ *float32, _ int, _ float32) {}

func above(_ *int32, _ *float32, _ int, _ float32) int { return 0 }

func boundEdits(_ *float32, _ *uint32, _, _ int, _ *Sketch, _, _ float32) {}

func boundJaro(_ *float32, _ *uint32, _, _ int, _ *Sketch, _, _ float32, _ uint32) {}
