//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

// vectors says that the loops in assembly can run.
var vectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func addScaled(sums, x *float32, n int, scale float32)

//go:noescape
func above(to *int32, values *float32, n int, limit float32) int

//go:noescape
func boundEdits(slack *float32, planes *uint32, n, stride int, a *Sketch, weight, least float32)

//go:noescape
func boundJaro(slack *float32, planes *uint32, n, stride int, a *Sketch, weight, least float32, tenths uint32)
