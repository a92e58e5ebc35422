package corrupt

import (
	"github.com/erlab-go/erlab/generators/internal/random"
)

var missing = &Corruptor{
	Name: "missing", Doc: "the value is lost: empty, spelt in mixed ways, or any text given as the form", Final: true,
	Forms: []string{"empty", "mixed"}, Usual: true,
	CheckForm: func(string) error { return nil },
	Apply: func(c *Cell) string {
		switch c.Form {
		case "empty":
			return ""
		case "mixed":
			return random.Pick(&c.Random, spellingsOfMissing)
		}
		return c.Form
	},
}

var spellingsOfMissing = []string{"", "null", "unknown", "n.a.", "unk.", "?"}
