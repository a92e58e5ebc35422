package corrupt

import (
	"strings"
)

var phonetic = &Corruptor{
	Name: "phonetic", Doc: "a spelling that sounds alike, such as f for ph",
	Apply: func(c *Cell) string {
		// Only ASCII is lowered, so that positions stay the same.
		lower := []byte(c.Value)
		for i, b := range lower {
			if 'A' <= b && b <= 'Z' {
				lower[i] += 'a' - 'A'
			}
		}
		start, end, other := confuse(&c.Random, string(lower), soundAlikes)
		if start < end && !strings.ContainsAny(c.Value, "aeiouy") && c.Value == strings.ToUpper(c.Value) {
			other = strings.ToUpper(other)
		}
		return c.splice(start, end, inCaseOf(c.Value[start:end], other))
	},
}

var soundAlikes = confusions(`ph=f ck=k ca=ka co=ko ce=se ci=si y=i ie=y ee=ea ei=ie ai=ay ou=ow oo=u s=z
	x=ks qu=kw sch=sh ll=l tt=t nn=n rr=r mm=m son=sen er=ur an=en ey=y ge=je th=t wh=w mac=mc`).byFirstByte()
