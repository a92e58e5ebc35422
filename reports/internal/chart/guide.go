package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Guide is a grey line to read the data against: an ideal, a front, the truth.
type Guide struct {
	Name   string
	Points []Point
	Weight Weight
}

// A Weight is how much a guide stands out.
type Weight int

const (
	Dashed Weight = iota
	Thin          // context behind the data
	Broad         // a ribbon that the data may lie on
)

var guideLines = [...]draw.LineStyle{
	Dashed: {Color: rgb(0x555555), Width: 0.8, Dashes: []vg.Length{3, 2}},
	Thin:   {Color: rgb(0xcccccc), Width: 0.45},
	Broad:  {Color: rgb(0xc8c8c8), Width: 3.6},
}

func (g Guide) extend(x, y *span) { Series{Points: g.Points}.extend(x, y) }

func (g Guide) draw(a area) {
	for _, run := range a.runs(g.Points) {
		if len(run) == 1 && g.Weight == Broad {
			run = []vg.Point{run[0].Sub(vg.Point{X: 4}), run[0].Add(vg.Point{X: 4})}
		}
		a.StrokeLines(guideLines[g.Weight], a.ClipLinesXY(run)...)
	}
}

func (g Guide) keys() []key { return []key{lineKey(g.Name, guideLines[g.Weight])} }

func lineKey(name string, style draw.LineStyle) key {
	return key{name: name, swatch: func(c draw.Canvas, box vg.Rectangle) {
		c.StrokeLine2(style, box.Min.X, middle(box).Y, box.Max.X, middle(box).Y)
	}}
}

// EqualF1 draws lines of equal F1 in a panel of precision (Y) against recall (X).
type EqualF1 struct{}

var equalF1Line = draw.LineStyle{Color: rgb(0xa8a8a8), Width: 0.5}

func (EqualF1) extend(_, _ *span) {}
func (EqualF1) keys() []key       { return []key{lineKey("equal F1", equalF1Line)} }

func (EqualF1) draw(a area) {
	x, y := a.plot.X, a.plot.Y
	f1 := func(p, r float64) float64 { return 2 * p * r / max(p+r, 1e-9) }
	low, high := f1(max(0, y.Min), max(0, x.Min)), f1(min(1, y.Max), min(1, x.Max))
	if high <= low {
		return
	}
	var levels []float64
	for _, levels = range (Axis{}).candidates(low, high) {
		if len(levels) <= 7 {
			break
		}
	}
	var labelled []vg.Point
	for _, level := range levels {
		curve := equalF1Curve(a, level, x, y)
		if len(curve) < 2 {
			continue
		}
		a.StrokeLines(equalF1Line, curve)
		// Trials crowd along the top and the right, so the label goes where the curve is farthest from both.
		at := curve[0]
		for _, p := range curve {
			if min(a.Max.X-p.X, a.Max.Y-p.Y) > min(a.Max.X-at.X, a.Max.Y-at.Y) && p.X > a.Min.X+10 && p.Y > a.Min.Y+6 {
				at = p
			}
		}
		if roomFor(a, at, labelled) {
			labelled = append(labelled, at)
			label := strconv.FormatFloat(level, 'f', decimalsOf(level), 64)
			half := vg.Point{X: faintStyle.Width(label)/2 + 1, Y: 3.2}
			fillBox(a.Canvas, white, vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)})
			a.FillText(aligned(faintStyle, draw.XCenter, draw.YCenter), at, label)
		}
	}
}

func equalF1Curve(a area, level float64, x, y plot.Axis) (curve []vg.Point) {
	const steps = 40
	other := func(v float64) float64 { // the precision that goes with a recall, and the reverse
		if 2*v <= level {
			return math.Inf(1)
		}
		return level * v / (2*v - level)
	}
	from, to := max(x.Min, other(min(1, y.Max))), min(1, x.Max, other(y.Min))
	for i := 0; i <= steps && from < to && level > 0; i++ {
		along := float64(i) / steps
		recall := from + (to-from)*along*along // closer steps where the curve is steep
		if at, ok := a.at(recall, other(recall)); ok {
			curve = append(curve, at)
		}
	}
	return curve
}

func roomFor(a area, at vg.Point, taken []vg.Point) bool {
	for _, other := range taken {
		if step := at.Sub(other); math.Abs(float64(step.X)) < 16 && math.Abs(float64(step.Y)) < 8 {
			return false
		}
	}
	return at.X > a.Min.X+8 && at.X < a.Max.X-8 && at.Y > a.Min.Y+4 && at.Y < a.Max.Y-4
}
