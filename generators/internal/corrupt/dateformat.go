package corrupt

import (
	"time"
)

var dateFormat = &Corruptor{
	Name: "date-format", Doc: "a date such as 1984-03-27 is written another way",
	Forms: []string{"dd/mm/yyyy", "mm/dd/yyyy", "dd.mm.yyyy", "yyyymmdd", "dd-mon-yy"},
	Apply: func(c *Cell) string {
		date, err := time.Parse(time.DateOnly, c.Value)
		if err != nil {
			return c.Value
		}
		year, month, day := c.Value[:4], c.Value[5:7], c.Value[8:]
		switch c.Form {
		case "dd/mm/yyyy":
			return day + "/" + month + "/" + year
		case "mm/dd/yyyy":
			return month + "/" + day + "/" + year
		case "dd.mm.yyyy":
			return day + "." + month + "." + year
		case "yyyymmdd":
			return year + month + day
		}
		return day + "-" + date.Month().String()[:3] + "-" + year[2:]
	},
}
