package corrupt

import (
	"fmt"
	"strconv"
	"strings"
)

var durationFormat = &Corruptor{
	Name: "duration-format", Doc: "a duration such as 3:47 is written another way",
	Forms: []string{"seconds", "milliseconds", "minutes", "mm:ss", "words"},
	Apply: func(c *Cell) string {
		left, right, _ := strings.Cut(c.Value, ":")
		if !isDigits(left) || !isDigits(right) || len(left) > 4 || len(right) != 2 {
			return c.Value
		}
		minutes, _ := strconv.Atoi(left)
		seconds, _ := strconv.Atoi(right)
		total := 60*minutes + seconds
		switch c.Form {
		case "seconds":
			return strconv.Itoa(total)
		case "milliseconds":
			return strconv.Itoa(1000 * total)
		case "minutes":
			return strconv.FormatFloat(float64((1000*total+30)/60)/1000, 'f', -1, 64)
		case "mm:ss":
			return fmt.Sprintf("%02d:%02d", minutes, seconds)
		}
		return fmt.Sprintf("%dm %dsec", minutes, seconds)
	},
}
