package similarity

import (
	"regexp"
	"strconv"
	"strings"
)

var numeric = Measure{
	Name:        "numeric",
	Doc:         "1 - the difference of two numbers over the larger, or over scale; 0 beyond.",
	NewSettings: func() any { return &numericSettings{} },
	Columns:     1,
	Read:        readNumber(parseNumeric),
	Cost:        4,
	Prepare: func(in Input) Values {
		if scale := in.Settings.(*numericSettings).Scale; scale != nil {
			return differences(in, *scale)
		}
		return differences(in, 0)
	},
}

type numericSettings struct {
	Scale *float64 `json:"scale,omitempty" doc:"The difference at which the similarity falls to 0; the larger number unless given."`
}

func (s *numericSettings) Validate() error {
	if s.Scale == nil {
		return nil
	}
	return positive("scale", *s.Scale)
}

var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)

// parseNumeric reads a number with a decimal point, perhaps with commas between
// thousands and a currency sign.
func parseNumeric(_ *numericSettings, cell string) (float64, bool) {
	cell = strings.Trim(cell, "$€£¥ ")
	if strings.Contains(cell, ",") && thousands.MatchString(cell) {
		cell = strings.ReplaceAll(cell, ",", "")
	}
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil
}
