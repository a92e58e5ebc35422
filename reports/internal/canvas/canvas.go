// Package canvas records a gonum/plot drawing once and writes it as SVG, PDF
// and PNG. gonum's own back ends are not used for text: its PDF garbles
// anything beyond Windows-1252, and its SVG embeds no font or all of one.
// Here every format shows the same glyphs, cut from Liberation Sans.
package canvas

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A Canvas is a [vg.Canvas] that remembers what is drawn on it, in points
// from the bottom left corner.
type Canvas struct {
	Width, Height vg.Length
	// Title is what a screen reader or a PDF viewer calls the drawing.
	Title string

	shapes []shape
	pen    pen
	saved  []pen
	series string
}

type pen struct {
	color  color.NRGBA
	width  vg.Length
	dashes []vg.Length
	origin vg.Point
	angle  float64
}

// A shape is a filled path, a stroked path, or one line of text at the pen's
// origin and angle. Paths hold only moves, lines, cubic curves and closes.
type shape struct {
	pen
	series string
	path   vg.Path
	fill   bool
	text   string
	size   vg.Length
	face   *face
}

// New returns an empty canvas.
func New(width, height vg.Length) *Canvas {
	c := &Canvas{Width: width, Height: height}
	vg.Initialize(c)
	return c
}

// SetSeries names what is drawn next, so that a page can highlight it.
func (c *Canvas) SetSeries(name string) { c.series = name }

func (c *Canvas) Size() (width, height vg.Length) { return c.Width, c.Height }
func (c *Canvas) SetLineWidth(width vg.Length)    { c.pen.width = width }
func (c *Canvas) Rotate(radians float64)          { c.pen.angle += radians }
func (c *Canvas) Translate(by vg.Point)           { c.pen.origin = c.pen.place(by) }
func (c *Canvas) Push()                           { c.saved = append(c.saved, c.pen) }

func (c *Canvas) Pop() {
	c.pen, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1]
}

func (c *Canvas) SetLineDash(dashes []vg.Length, _ vg.Length) { c.pen.dashes = slices.Clone(dashes) }

func (c *Canvas) SetColor(to color.Color) {
	if to == nil {
		to = color.Black
	}
	c.pen.color = color.NRGBAModel.Convert(to).(color.NRGBA)
}

// Scale and DrawImage complete the interface. Figures are laid out at their
// printed size and hold no bitmap, so a call is a mistake in this module.
func (c *Canvas) Scale(_, _ float64)                  { panic("canvas: figures are never scaled") }
func (c *Canvas) DrawImage(vg.Rectangle, image.Image) { panic("canvas: figures hold no bitmap") }

func (c *Canvas) Stroke(path vg.Path) {
	if c.pen.width > 0 && len(path) > 0 {
		c.shapes = append(c.shapes, shape{pen: c.pen, series: c.series, path: c.pen.flatten(path)})
	}
}

func (c *Canvas) Fill(path vg.Path) {
	if len(path) > 0 {
		c.shapes = append(c.shapes, shape{pen: c.pen, series: c.series, path: c.pen.flatten(path), fill: true})
	}
}

func (c *Canvas) FillString(f font.Face, at vg.Point, text string) {
	p := c.pen
	p.origin = p.place(at)
	c.shapes = append(c.shapes, shape{pen: p, series: c.series, text: printable(text), size: f.Font.Size, face: faceOf(f.Font)})
}

func (p pen) place(pt vg.Point) vg.Point {
	if p.angle == 0 {
		return pt.Add(p.origin)
	}
	sin, cos := math.Sincos(p.angle)
	x, y := float64(pt.X), float64(pt.Y)
	return p.origin.Add(vg.Point{X: vg.Length(x*cos - y*sin), Y: vg.Length(x*sin + y*cos)})
}

// flatten moves a path to the page's coordinates and turns arcs into curves.
func (p pen) flatten(path vg.Path) vg.Path {
	out := make(vg.Path, 0, len(path))
	var last vg.Point
	for _, part := range path {
		to := p.place(part.Pos)
		switch {
		case part.Type == vg.ArcComp:
			appendArc(&out, to, part.Radius, part.Start+p.angle, part.Angle)
		case part.Type == vg.CurveComp && len(part.Control) == 1:
			via := p.place(part.Control[0])
			out.CubeTo(last.Add(via.Sub(last).Scale(2.0/3)), to.Add(via.Sub(to).Scale(2.0/3)), to)
		case part.Type == vg.CurveComp:
			out.CubeTo(p.place(part.Control[0]), p.place(part.Control[1]), to)
		default:
			out = append(out, vg.PathComp{Type: part.Type, Pos: to})
		}
		last = out[len(out)-1].Pos
	}
	return out
}

// appendArc draws an arc as one cubic curve for each quarter turn.
func appendArc(out *vg.Path, center vg.Point, radius vg.Length, start, angle float64) {
	at := func(a, along float64) vg.Point {
		sin, cos := math.Sincos(a)
		return center.Add(vg.Point{X: vg.Length(cos - along*sin), Y: vg.Length(sin + along*cos)}.Scale(radius))
	}
	if len(*out) == 0 {
		out.Move(at(start, 0))
	} else {
		out.Line(at(start, 0))
	}
	pieces := max(1, int(math.Ceil(math.Abs(angle)/(math.Pi/2)-1e-9)))
	step := angle / float64(pieces)
	handle := 4.0 / 3 * math.Tan(step/4)
	for i := range pieces {
		from := start + float64(i)*step
		out.CubeTo(at(from, handle), at(from+step, -handle), at(from+step, 0))
	}
}
