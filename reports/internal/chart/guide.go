package chart

import (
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

func (g Guide) keys() []key {
	if len(g.Points) < 2 && g.Weight != Broad {
		return nil // there is no line to explain
	}
	return []key{lineKey(g.Name, guideLines[g.Weight])}
}

func lineKey(name string, style draw.LineStyle) key {
	return key{name: name, swatch: func(c draw.Canvas, box vg.Rectangle) {
		c.StrokeLine2(style, box.Min.X, middle(box).Y, box.Max.X, middle(box).Y)
	}}
}
