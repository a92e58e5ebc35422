package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/erlab-go/erlab/reports/internal/canvas"
)

// A key is one entry of the legend.
type key struct {
	name string
	// series says that the entry names a series, and comes before those that explain a mark.
	series bool
	width  vg.Length // of the swatch, if not the usual one
	swatch func(c draw.Canvas, box vg.Rectangle)
}

const (
	swatchWidth vg.Length = 18
	swatchGap   vg.Length = 3
	keyGap      vg.Length = 9
	legendGap   vg.Length = 5
)

// A legend is a centred table of keys, in as few rows as fit.
type legend struct {
	keys    []key
	columns []vg.Length
	rows    []vg.Length
	indent  vg.Length
}

func newLegend(panels []Panel, width vg.Length) legend {
	l := legend{keys: collectKeys(panels, width)}
	for rows := 1; rows <= len(l.keys); rows++ {
		columns := (len(l.keys) + rows - 1) / rows
		l.columns, l.rows = make([]vg.Length, columns), make([]vg.Length, (len(l.keys)+columns-1)/columns)
		for i, k := range l.keys {
			l.columns[i%columns] = max(l.columns[i%columns], k.width+swatchGap+tickStyle.Width(k.name))
			l.rows[i/columns] = max(l.rows[i/columns], tickStyle.Height(k.name)+1.5)
		}
		if l.indent = (width + keyGap - sum(l.columns) - keyGap*vg.Length(columns)) / 2; l.indent >= 0 {
			break
		}
	}
	return l
}

func collectKeys(panels []Panel, width vg.Length) []key {
	var series, marks []key
	seen := map[string]bool{"": true}
	for _, panel := range panels {
		for _, layer := range panel.Layers {
			for _, k := range layer.keys() {
				if seen[k.name] {
					continue
				}
				seen[k.name] = true
				k.width = max(k.width, swatchWidth)
				k.name = wrap(k.name, tickStyle, width-k.width-swatchGap)
				if k.series {
					series = append(series, k)
				} else {
					marks = append(marks, k)
				}
			}
		}
	}
	return append(series, marks...)
}

func (l legend) height() vg.Length {
	if len(l.keys) == 0 {
		return 0
	}
	return legendGap + sum(l.rows)
}

func (l legend) draw(on *canvas.Canvas, topLeft vg.Point) {
	c := draw.New(on)
	for i, k := range l.keys {
		column, row := i%len(l.columns), i/len(l.columns)
		x := topLeft.X + l.indent + sum(l.columns[:column]) + keyGap*vg.Length(column)
		y := topLeft.Y - legendGap - sum(l.rows[:row]) - l.rows[row]/2
		if k.series {
			on.SetSeries(k.name)
		}
		k.swatch(c, vg.Rectangle{Min: vg.Point{X: x, Y: y - 3.2}, Max: vg.Point{X: x + k.width, Y: y + 3.2}})
		c.FillText(aligned(tickStyle, draw.XLeft, draw.YCenter), vg.Point{X: x + k.width + swatchGap, Y: y}, k.name)
		on.SetSeries("")
	}
}

func sum(lengths []vg.Length) (total vg.Length) {
	for _, l := range lengths {
		total += l
	}
	return total
}

func middle(box vg.Rectangle) vg.Point { return box.Min.Add(box.Max).Scale(0.5) }
