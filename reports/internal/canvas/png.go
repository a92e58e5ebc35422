package canvas

import (
	"bytes"
	"image/png"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// PNG returns the drawing as a bitmap on white.
func (c *Canvas) PNG(dpi int) ([]byte, error) {
	img := vgimg.NewWith(vgimg.UseWH(c.Width, c.Height), vgimg.UseDPI(dpi))
	for _, s := range c.shapes {
		img.SetColor(s.color)
		switch {
		case s.face != nil:
			img.Fill(s.outlines())
		case s.fill:
			img.Fill(s.path)
		default:
			img.SetLineWidth(s.width)
			img.SetLineDash(s.dashes, 0)
			img.Stroke(s.path)
		}
	}
	var out bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, img.Image())
	return out.Bytes(), err
}

// outlines returns a line of text as a path.
func (s shape) outlines() vg.Path {
	var path vg.Path
	var x vg.Length
	for _, r := range s.face.covered(s.text) {
		g := s.face.glyph(r)
		place := func(p vg.Point) vg.Point { return s.place(vg.Point{X: x + p.X, Y: p.Y}.Scale(s.size)) }
		for _, part := range g.outline {
			if part.Type == vg.CurveComp {
				path.QuadTo(place(part.Control[0]), place(part.Pos))
			} else {
				path = append(path, vg.PathComp{Type: part.Type, Pos: place(part.Pos)})
			}
		}
		x += g.advance
	}
	return path
}
