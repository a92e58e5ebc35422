package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Labels name points. Each goes to the first side of its point where it covers
// no point and no other label, and is left out if there is none.
type Labels []Label

// A Label is the text of the point at X and Y.
type Label struct {
	X, Y float64
	Text string
}

func (Labels) extend(_, _ *span) {}
func (Labels) keys() []key       { return nil }

func (l Labels) draw(a area) {
	const clear = markerRadius + 1.5
	var taken []vg.Rectangle
	for _, label := range l {
		at, _ := a.at(label.X, label.Y)
		taken = append(taken, vg.Rectangle{Min: at.Sub(vg.Point{X: clear - 1, Y: clear - 1}), Max: at.Add(vg.Point{X: clear - 1, Y: clear - 1})})
	}
	for _, label := range l {
		at, ok := a.at(label.X, label.Y)
		text := wrap(label.Text, tickStyle, a.Size().X/2)
		size := vg.Point{X: tickStyle.Width(text), Y: tickStyle.Height(text)}
		for _, offset := range []vg.Point{
			{X: clear, Y: -size.Y}, {X: -clear - size.X}, {X: -clear - size.X, Y: -size.Y}, {X: clear}, {X: clear, Y: -size.Y / 2},
			{X: -clear - size.X, Y: -size.Y / 2}, {X: -size.X / 2, Y: clear}, {X: -size.X / 2, Y: -clear - size.Y},
		} {
			box := vg.Rectangle{Min: at.Add(offset), Max: at.Add(offset).Add(size)}
			if ok && a.Contains(box.Min) && a.Contains(box.Max) && !slices.ContainsFunc(taken, func(o vg.Rectangle) bool { return overlap(box, o) }) {
				a.FillText(aligned(tickStyle, draw.XLeft, draw.YBottom), box.Min, text)
				taken = append(taken, box)
				break
			}
		}
	}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}
