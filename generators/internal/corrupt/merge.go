package corrupt

import (
	"errors"
	"strings"
)

var merge = &Corruptor{
	Name: "merge", Doc: "another column moves into this one", NeedsWith: true,
	Forms: []string{"{value} {with}", "{value}, {with}", "{value} ({with})", "{with} - {value}"},
	CheckForm: func(form string) error {
		if strings.Count(form, "{value}") != 1 || strings.Count(form, "{with}") != 1 {
			return errors.New(`form: must hold {value} and {with} once each, as in "{value} ({with})"`)
		}
		return nil
	},
	Apply: func(c *Cell) string {
		other := c.With
		if other == "" {
			return c.Value
		}
		if !c.Rule.Keep {
			c.With = ""
		}
		before, after, _ := strings.Cut(c.Form, "{value}")
		return strings.Replace(before, "{with}", other, 1) + c.Value + strings.Replace(after, "{with}", other, 1)
	},
}
