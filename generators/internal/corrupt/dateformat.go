package corrupt

import (
	"time"
)

var dateFormat = &Corruptor{
	Name: "date-format", Doc: "a date such as 1984-03-27 is written another way",
	Forms: []string{"dd/mm/yyyy", "mm/dd/yyyy", "dd.mm.yyyy", "yyyymmdd", "dd-mon-yy"},
	Apply: func(c *Cell) string {
		if len(c.Value) != 10 || c.Value[4] != '-' || c.Value[7] != '-' {
			return c.Value
		}
		year, month, day := c.Value[:4], c.Value[5:7], c.Value[8:]
		if !isDigits(year) || !isDigits(month) || !isDigits(day) || month < "01" || month > "12" {
			return c.Value
		}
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
		return day + "-" + time.Month(10*(month[0]-'0') + month[1] - '0').String()[:3] + "-" + year[2:]
	},
}
