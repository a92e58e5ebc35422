package browser

import (
	"math"
	"testing"
)

func TestDifferences(t *testing.T) {
	for _, c := range [][3]string{
		{"Évora", "Évora", "Évora"},
		{"Evora", "Évora", "[E]vora"},
		{"New Rochelle", "New York", "New [Rochelle]"},
		{"Jon", "John", "Jo[n]"},
		{"Москва 2", "Москва", "Москва[ 2]"},
		{"", "John", ""},
	} {
		got := ""
		for _, piece := range differences(c[0], c[1]) {
			if piece.Differs {
				piece.Text = "[" + piece.Text + "]"
			}
			got += piece.Text
		}
		if got != c[2] {
			t.Errorf("%q against %q: %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

func TestMapsHoldTheirPins(t *testing.T) {
	for name, c := range map[string]struct {
		pins  []Pin
		close bool
	}{
		"one place":     {[]Pin{{lat: 38.5, lon: -7.9}, {lat: 38.5, lon: -7.9}}, true},
		"the date line": {[]Pin{{lat: -17, lon: 179.99}, {lat: -17, lon: -179.99}}, true},
		"the world":     {[]Pin{{lat: 90, lon: -170}, {lat: -60, lon: 20}}, false},
	} {
		m := &Map{Pins: c.pins}
		m.frame()
		m.placePins()
		a, b := m.Pins[0], m.Pins[1]
		if (m.Land == "") != c.close || math.Hypot(a.LabelX-b.LabelX, a.LabelY-b.LabelY) < 16 {
			t.Errorf("%s: %+v", name, m)
		}
		for _, p := range m.Pins {
			if !(p.X > 0 && p.X < mapWidth && p.Y > 0 && p.Y < mapHeight) {
				t.Errorf("%s: %+v is off the map", name, p)
			}
		}
	}
}

func TestScaleBarIsTrue(t *testing.T) {
	m := &Map{Pins: []Pin{{lat: 60, lon: 10}, {lat: 60, lon: 11}}} // 55.6 km apart
	m.frame()
	m.placePins()
	if km := 10 * (m.Pins[1].X - m.Pins[0].X) / m.Bar; m.BarLabel != "10 km" || math.Abs(km-55.6) > 0.3 {
		t.Errorf("a bar of %s makes them %.1f km apart", m.BarLabel, km)
	}
}

func TestVectorsAreToldFromValues(t *testing.T) {
	sixteen := "0.1 -0.2 3e-4 1 0.1 -0.2 3e-4 1 0.1 -0.2 3e-4 1 0.1 -0.2 3e-4 1"
	for value, want := range map[string]bool{sixteen: true, "[" + sixteen + ", 2]": true, sixteen + " street": false, "030 1234 5678": false, "": false} {
		if isVector(value) != want {
			t.Errorf("%q: want %v", value, want)
		}
	}
}
