package canvas

import (
	"bytes"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/width"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// missing stands in, in PDF and PNG, for a character that the font lacks. SVG
// keeps the character, and the viewer finds a font for it.
const missing = '□'

// A face is one weight of the font, parsed once and safe for concurrent use.
type face struct {
	bold   bool
	ttf    []byte
	parsed func() (*sfnt.Font, error)
	ascii  func() []byte // a cut that most figures need no more than, and that is quick to cut again
	glyphs sync.Map      // rune to *glyph
}

// A glyph is measured in ems.
type glyph struct {
	absent  bool
	advance vg.Length
	outline vg.Path
}

var faces = [...]*face{newFace(liberationsansregular.TTF, false), newFace(liberationsansbold.TTF, true)}

const everyday = " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~×–−·…µ≤"

func newFace(ttf []byte, bold bool) *face {
	return &face{
		bold: bold, ttf: ttf,
		parsed: sync.OnceValues(func() (*sfnt.Font, error) { return sfnt.Parse(ttf) }),
		// fpdf writes into the font that it is given, hence every clone in this package.
		ascii: sync.OnceValue(func() []byte { return fpdf.UTF8CutFont(bytes.Clone(ttf), everyday) }),
	}
}

func faceOf(f font.Font) *face {
	if f.Weight == xfont.WeightBold {
		return faces[1]
	}
	return faces[0]
}

func (f *face) glyph(r rune) *glyph {
	if g, ok := f.glyphs.Load(r); ok {
		return g.(*glyph)
	}
	g, ok := f.load(r)
	if !ok {
		g, _ = f.load(missing)
		g.absent = true
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			g.advance = 1
		}
	}
	f.glyphs.Store(r, g)
	return g
}

func (f *face) load(r rune) (*glyph, bool) {
	const em = 2048
	parsed, err := f.parsed()
	if err != nil {
		panic(err) // the font is compiled in
	}
	var buf sfnt.Buffer
	index, err := parsed.GlyphIndex(&buf, r)
	if err != nil || index == 0 || r > 0xFFFF {
		return nil, false
	}
	advance, err := parsed.GlyphAdvance(&buf, index, em, xfont.HintingNone)
	if err != nil {
		return nil, false
	}
	segments, err := parsed.LoadGlyph(&buf, index, em, nil)
	if err != nil {
		return nil, false
	}
	g := &glyph{advance: vg.Length(advance) / em}
	point := func(p fixed.Point26_6) vg.Point { return vg.Point{X: vg.Length(p.X) / em, Y: -vg.Length(p.Y) / em} }
	for _, s := range segments {
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			g.outline.Move(point(s.Args[0]))
		case sfnt.SegmentOpLineTo:
			g.outline.Line(point(s.Args[0]))
		default: // TrueType has only quadratic curves
			g.outline.QuadTo(point(s.Args[0]), point(s.Args[1]))
		}
	}
	return g, true
}

// width is without kerning, as PDF draws it and as the SVG asks for.
func (f *face) width(text string, size vg.Length) (sum vg.Length) {
	for _, r := range printable(text) {
		sum += f.glyph(r).advance
	}
	return sum * size
}

// covered replaces the characters that the font lacks.
func (f *face) covered(text string) string {
	return strings.Map(func(r rune) rune {
		if f.glyph(r).absent {
			return missing
		}
		return r
	}, text)
}

// used lists, once each, the characters that the canvases draw in this face.
func (f *face) used(canvases ...*Canvas) string {
	var runes []rune
	for _, c := range canvases {
		for _, s := range c.shapes {
			if s.face == f {
				runes = append(runes, []rune(f.covered(s.text))...)
			}
		}
	}
	slices.Sort(runes)
	return string(slices.Compact(runes))
}

// source returns a private copy of the smallest font that holds the characters.
func (f *face) source(characters string) []byte {
	if strings.Trim(characters, everyday) == "" {
		return bytes.Clone(f.ascii())
	}
	return bytes.Clone(f.ttf)
}

// printable turns what XML forbids, and other control characters, into spaces.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
}
