package canvas

import (
	"bytes"
	"crypto/sha256"
	"math"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// PDF returns the drawing as one page of vectors and selectable text, with
// the glyphs that it uses embedded. It carries no date, so its bytes repeat.
func (c *Canvas) PDF() ([]byte, error) {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: float64(c.Width), Ht: float64(c.Height)}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetProducer("erlab", false)
	for _, f := range faces {
		if used := f.used(c); used != "" {
			doc.AddUTF8FontFromBytes(pdfFamily, f.pdfStyle(), f.source(used))
		}
	}
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	alpha := uint8(255)
	for _, s := range c.shapes {
		if s.color.A != alpha {
			alpha = s.color.A
			doc.SetAlpha(float64(alpha)/255, "Normal")
		}
		if s.face != nil {
			c.pdfText(doc, s)
		} else {
			c.pdfPath(doc, s)
		}
	}
	var out bytes.Buffer
	err := doc.Output(&out)
	return bytes.ReplaceAll(out.Bytes(), []byte("/utf8"+pdfFamily), []byte("/"+c.subsetTag()+"+LiberationSans")), err
}

// fpdf names a font "utf8" and its family. This one is as long as the proper
// name that replaces it, so that no offset in the file moves.
const pdfFamily = "cutliberationsans"

// subsetTag tells cuts of the font apart. Without it, a program that merges
// figures into a paper may take one cut for all and lose glyphs.
func (c *Canvas) subsetTag() string {
	sum := sha256.Sum256([]byte(faces[0].used(c) + "\n" + faces[1].used(c)))
	for i := range sum {
		sum[i] = 'A' + sum[i]%26
	}
	return string(sum[:6])
}

func (f *face) pdfStyle() string {
	if f.bold {
		return "B"
	}
	return ""
}

func (c *Canvas) pdfText(doc *fpdf.Fpdf, s shape) {
	x, y := c.fromTop(s.origin)
	doc.SetFont(pdfFamily, s.face.pdfStyle(), float64(s.size))
	doc.SetTextColor(int(s.color.R), int(s.color.G), int(s.color.B))
	if s.angle != 0 {
		doc.TransformBegin()
		defer doc.TransformEnd()
		doc.TransformRotate(s.angle*180/math.Pi, x, y)
	}
	doc.Text(x, y, s.face.covered(s.text))
}

func (c *Canvas) pdfPath(doc *fpdf.Fpdf, s shape) {
	operator := "F"
	if s.fill {
		doc.SetFillColor(int(s.color.R), int(s.color.G), int(s.color.B))
	} else {
		operator = "D"
		dashes := make([]float64, len(s.dashes))
		for i, dash := range s.dashes {
			dashes[i] = float64(dash)
		}
		doc.SetDrawColor(int(s.color.R), int(s.color.G), int(s.color.B))
		doc.SetLineWidth(float64(s.width))
		doc.SetDashPattern(dashes, 0)
	}
	for _, part := range s.path {
		x, y := c.fromTop(part.Pos)
		switch part.Type {
		case vg.MoveComp:
			doc.MoveTo(x, y)
		case vg.LineComp:
			doc.LineTo(x, y)
		case vg.CurveComp:
			x0, y0 := c.fromTop(part.Control[0])
			x1, y1 := c.fromTop(part.Control[1])
			doc.CurveBezierCubicTo(x0, y0, x1, y1, x, y)
		case vg.CloseComp:
			doc.ClosePath()
		}
	}
	doc.DrawPath(operator)
}

func (c *Canvas) fromTop(p vg.Point) (x, y float64) { return float64(p.X), float64(c.Height - p.Y) }
