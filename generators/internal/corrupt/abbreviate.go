package corrupt

import (
	"strings"
)

var abbreviate = &Corruptor{
	Name: "abbreviate", Doc: "a usual short form, such as St for Street, or the last word cut to three letters",
	Forms: []string{"usual", "cut"}, Usual: true,
	Apply: func(c *Cell) string {
		if c.Form == "usual" {
			return c.replaceWord(abbreviations)
		}
		start := strings.LastIndexByte(c.Value, ' ') + 1
		if word := []rune(c.Value[start:]); len(word) > 4 {
			return c.Value[:start] + string(word[:3]) + "."
		}
		return c.Value
	},
}

var abbreviations = table(`street=st road=rd drive=dr lane=ln avenue=ave court=ct circle=cir place=pl trail=trl
	boulevard=blvd highway=hwy north=n south=s east=e west=w saint=st. mount=mt. fort=ft. lake=lk. port=pt.
	volume=vol. part=pt. number=no. and=& featuring=feat. orchestra=orch. doctor=dr. company=co. limited=ltd.
	incorporated=inc. corporation=corp. international=intl. university=univ. department=dept. apartment=apt.`)
