package canvas

import (
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// LineHeight is the height of a line of text, in font sizes.
const LineHeight = 1.2

// Text returns a style whose text is measured with the embedded font.
func Text(size vg.Length, bold bool) text.Style {
	style := text.Style{Font: font.Font{Size: size}, Handler: handler{}}
	if bold {
		style.Font.Weight = xfont.WeightBold
	}
	return style
}

// handler sets each line in a box of LineHeight with no descent, so that
// gonum aligns text by that box alone and capitals sit in its middle.
type handler struct{}

func (handler) Cache() *font.Cache       { return font.DefaultCache }
func (handler) Lines(of string) []string { return strings.Split(of, "\n") }

func (handler) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: LineHeight * f.Size, Height: LineHeight * f.Size}
}

func (handler) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return faceOf(f).width(line, f.Size), LineHeight * f.Size, 0
}

func (h handler) Draw(c vg.Canvas, all string, style text.Style, at vg.Point) {
	const baseline = 0.26 // above the bottom of a line's box, in font sizes
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	c.Rotate(style.Rotation)
	lines, size := h.Lines(all), style.Font.Size
	top := vg.Length(len(lines)) * LineHeight * size * vg.Length(1+style.YAlign)
	for i, line := range lines {
		if line == "" {
			continue
		}
		x := vg.Length(style.XAlign) * faceOf(style.Font).width(line, size)
		y := top - vg.Length(i+1)*LineHeight*size + baseline*size
		c.FillString(font.Face{Font: style.Font}, vg.Point{X: x, Y: y}, line)
	}
}
