// Package sphere measures distances on the earth, taken as a sphere.
package sphere

import (
	"math"
	"strconv"
	"strings"

	"github.com/erlab-go/erlab/algorithms/internal/portable"
)

// Radius is the earth's, in kilometres.
const Radius = 6371

// Parse reads a latitude and a longitude in degrees. Both must be there.
func Parse(latitude, longitude string) (lat, lon float64, ok bool) {
	if latitude == "" || longitude == "" {
		return 0, 0, false
	}
	lat, latErr := strconv.ParseFloat(strings.TrimSpace(latitude), 64)
	lon, lonErr := strconv.ParseFloat(strings.TrimSpace(longitude), 64)
	return lat, lon, latErr == nil && lonErr == nil && !math.IsNaN(lat+lon) && !math.IsInf(lat+lon, 0)
}

// A Point is a place as a vector of length 1.
type Point struct{ X, Y, Z float64 }

// At returns the point at a latitude and longitude in degrees.
func At(lat, lon float64) Point {
	sinLat, cosLat := portable.SinCos(lat)
	sinLon, cosLon := portable.SinCos(lon)
	return Point{float64(cosLat * cosLon), float64(cosLat * sinLon), sinLat}
}

// SquaredChord returns the square of the straight line between two points,
// which is four times the haversine of their angle.
func (p Point) SquaredChord(q Point) float64 {
	x, y, z := p.X-q.X, p.Y-q.Y, p.Z-q.Z
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// Km returns the great-circle distance that belongs to a squared chord.
func Km(squaredChord float64) float64 {
	return 2 * Radius * portable.Asin(min(1, math.Sqrt(squaredChord)/2))
}
