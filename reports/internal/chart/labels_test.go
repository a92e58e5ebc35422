package chart

import (
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestALabelKeepsOffLines(t *testing.T) {
	at, within := vg.Point{X: 50, Y: 50}, vg.Rectangle{Max: vg.Point{X: 100, Y: 100}}
	lines := slices.Concat(trail(vg.Point{Y: 50}, vg.Point{X: 100, Y: 50}), trail(vg.Point{X: 50}, vg.Point{X: 50, Y: 100}))
	box, ok := freePlace(within, at, vg.Point{X: 30, Y: 8}, lines)
	if !ok || box.Min.X < 50 && box.Max.X > 50 || box.Min.Y < 50 && box.Max.Y > 50 {
		t.Errorf("placed at %v, %v", box, ok)
	}
	if box, ok := freePlace(within, at, vg.Point{X: 60, Y: 60}, lines); ok {
		t.Errorf("a label with no room is placed at %v", box)
	}
}
