package canvas

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image/color"
	"math"
	"strconv"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// The cut font has a name of its own, so that it never hides an installed one.
const family = `'erlab sans','Liberation Sans',Arial,Helvetica,sans-serif`

// SVG returns the drawing as a file, with the glyphs that it uses embedded.
func (c *Canvas) SVG() []byte {
	return append([]byte(`<?xml version="1.0" encoding="UTF-8"?>`+"\n"), c.svg("<style>"+FontCSS(c)+"</style>\n")...)
}

// InlineSVG returns the drawing as an element for a page that has [FontCSS].
func (c *Canvas) InlineSVG() []byte { return c.svg("") }

// FontCSS returns style rules that embed every glyph that the canvases use.
func FontCSS(canvases ...*Canvas) string {
	var css strings.Builder
	for _, f := range faces {
		used := f.used(canvases...)
		if used == "" {
			continue
		}
		weight := "normal"
		if f.bold {
			weight = "bold"
		}
		fmt.Fprintf(&css, "@font-face{font-family:'erlab sans';font-weight:%s;src:url(data:font/ttf;base64,%s)}",
			weight, base64.StdEncoding.EncodeToString(fpdf.UTF8CutFont(f.source(used), used)))
	}
	return css.String() + "svg text{font-kerning:none;white-space:pre;text-rendering:geometricPrecision}"
}

func (c *Canvas) svg(style string) []byte {
	var b bytes.Buffer
	w, h := number(c.Width), number(c.Height)
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%spt" height="%spt" viewBox="0 0 %s %s" role="img" aria-label="%s" font-family="%s" stroke-linejoin="round" xml:space="preserve">`+"\n",
		w, h, w, h, escape(c.Title), family)
	fmt.Fprintf(&b, `%s<rect width="%s" height="%s" fill="#fff"/>`+"\n", style, w, h)
	series := ""
	for i := 0; i < len(c.shapes); {
		s := c.shapes[i]
		if s.series != series {
			if series != "" {
				b.WriteString("</g>\n")
			}
			if series = s.series; series != "" {
				fmt.Fprintf(&b, `<g data-series="%s"><title>%[1]s</title>`, escape(series))
			}
		}
		if s.face != nil {
			c.svgText(&b, s)
			i++
		} else {
			i += c.svgPaths(&b, c.shapes[i:])
		}
	}
	if series != "" {
		b.WriteString("</g>\n")
	}
	b.WriteString("</svg>\n")
	return b.Bytes()
}

func (c *Canvas) svgText(b *bytes.Buffer, s shape) {
	x, y := number(s.origin.X), number(c.Height-s.origin.Y)
	fmt.Fprintf(b, `<text x="%s" y="%s" font-size="%s"%s`, x, y, number(s.size), paint("fill", s.color))
	if s.face.bold {
		b.WriteString(` font-weight="bold"`)
	}
	if s.angle != 0 {
		fmt.Fprintf(b, ` transform="rotate(%s %s %s)"`, number(vg.Length(-s.angle*180/math.Pi)), x, y)
	}
	fmt.Fprintf(b, ">%s</text>\n", escape(s.text))
}

// svgPaths writes the first shape, in one element with those after it that
// have the same solid paint, and returns how many it wrote.
func (c *Canvas) svgPaths(b *bytes.Buffer, shapes []shape) int {
	first := shapes[0]
	if first.fill {
		b.WriteString("<path" + paint("fill", first.color))
	} else {
		fmt.Fprintf(b, `<path fill="none"%s stroke-width="%s"`, paint("stroke", first.color), number(first.width))
		if len(first.dashes) > 0 {
			b.WriteString(` stroke-dasharray="` + numbers(first.dashes...) + `"`)
		}
	}
	b.WriteString(` d="`)
	n := 0
	for ; n < len(shapes) && (n == 0 || first.paintedLike(shapes[n])); n++ {
		for _, part := range shapes[n].path {
			b.WriteByte("MLACZ"[part.Type])
			for _, via := range part.Control {
				b.WriteString(numbers(via.X, c.Height-via.Y) + " ")
			}
			if part.Type != vg.CloseComp {
				b.WriteString(numbers(part.Pos.X, c.Height-part.Pos.Y))
			}
		}
	}
	b.WriteString(`"/>` + "\n")
	return n
}

func (s shape) paintedLike(o shape) bool {
	return o.face == nil && s.series == o.series && s.fill == o.fill && s.color == o.color && s.color.A == 255 &&
		(s.fill || s.width == o.width && len(s.dashes)+len(o.dashes) == 0)
}

func paint(attribute string, c color.NRGBA) string {
	solid := fmt.Sprintf(` %s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A == 255 {
		return solid
	}
	return fmt.Sprintf(`%s %s-opacity="%.2f"`, solid, attribute, float64(c.A)/255)
}

func escape(text string) string { return html.EscapeString(printable(text)) }

func number(x vg.Length) string {
	return strconv.FormatFloat(math.Round(float64(x)*100)/100+0, 'f', -1, 64)
}

func numbers(xs ...vg.Length) string {
	parts := make([]string, len(xs))
	for i, x := range xs {
		parts[i] = number(x)
	}
	return strings.Join(parts, " ")
}
