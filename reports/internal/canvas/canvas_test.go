package canvas

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"regexp"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func written(text string) *Canvas {
	c := New(200, 20)
	page := draw.New(c)
	page.FillText(Text(10, false), vg.Point{X: 2, Y: 2}, text)
	return c
}

func TestSVGKeepsTextAsTyped(t *testing.T) {
	var svg struct {
		Text string `xml:"text"`
	}
	if err := xml.Unmarshal(written("<b>  &\"\x00 東京 😀").SVG(), &svg); err != nil || svg.Text != "<b>  &\"  東京 😀" {
		t.Errorf("%q, %v", svg.Text, err)
	}
}

func TestPDFEmbedsItsOwnCutOfTheFont(t *testing.T) {
	name := regexp.MustCompile(`/BaseFont /([A-Z]{6})\+LiberationSans`)
	tags := map[string]bool{}
	for _, text := range []string{"plain", "Évora", "Москва", "東京 😀 \xff"} {
		first, err := written(text).PDF()
		second, _ := written(text).PDF()
		if err != nil || !bytes.Equal(first, second) || !bytes.Contains(first, []byte("/FontFile2")) || !name.Match(first) {
			t.Fatalf("%q: %v, or the PDF varies, or has no tagged font", text, err)
		}
		tags[string(name.FindSubmatch(first)[1])] = true
	}
	if len(tags) != 4 {
		t.Errorf("four cuts have the tags %v", tags)
	}
}

func TestPNGInkEndsWhereTheTextWasMeasuredTo(t *testing.T) {
	for _, text := range []string{"Évora", "Москва", "WWW iii"} {
		data, err := written(text).PNG(288)
		if err != nil {
			t.Fatal(err)
		}
		img, _ := png.Decode(bytes.NewReader(data))
		last := 0
		for x := range img.Bounds().Dx() {
			for y := range img.Bounds().Dy() {
				if r, _, _, _ := img.At(x, y).RGBA(); r < 0x8000 {
					last = x
				}
			}
		}
		if gap := 2 + Text(10, false).Width(text) - vg.Length(last)/4; gap < -0.5 || gap > 1.5 {
			t.Errorf("%q: the ink ends %.1f points short of the text", text, gap)
		}
	}
}
