package spelling

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/width"
)

const (
	decimalPoint = iota
	decimalComma
)

func (c Column) judgeNumbers(e evidence, given string, ofFile int) Verdict {
	if !e.readable() {
		return Verdict{}
	}
	convention := slices.Index([]string{"point", "comma"}, given)
	if convention < 0 {
		convention = e.convention()
	}
	if convention < 0 && e.only == [2]int{} {
		convention = ofFile
	}
	if convention < 0 && (e.ambiguous > 0 || e.only[decimalComma] > 0) {
		return c.doubtNumbers()
	}
	if e.alike+e.ambiguous+e.only[0]+e.only[1] == 0 {
		return Verdict{}
	}
	v := Verdict{Rewrite: readings(numberReadings).by(max(convention, decimalPoint))}
	if text := c.example(v.Rewrite); text == "" {
		v.Rewrite = nil
	} else if given == "" {
		v.Note = fmt.Sprintf("%s is read as %s; override with decimal", text, v.Rewrite(text))
	}
	return v
}

// doubtNumbers leaves a column as typed. That is right for 1.234 in a clean
// file, so only a comma raises a doubt.
func (c Column) doubtNumbers() Verdict {
	for code := range int32(c.Values.Len()) {
		if text := c.Present(c.Values.At(code)); strings.Contains(text, ",") && numberReadings(text)[decimalComma] != "" {
			return Verdict{Row: slices.Index(c.Codes, code), Doubt: fmt.Sprintf(
				"the comma in %s may or may not be a decimal mark, so the column is left as typed; set decimal: comma, point or keep", text)}
		}
	}
	return Verdict{}
}

// numberReadings reads a number with a decimal point, and with a decimal comma.
func numberReadings(text string) [2]string {
	marks := 0
	for _, r := range text {
		switch {
		case r >= '0' && r <= '9':
		case r == '.', r >= '０' && r <= '９', strings.ContainsRune(",-+eE()\u2212\u00a0\u202f．，－", r):
			marks++
		default:
			return [2]string{}
		}
	}
	if marks == 0 {
		return [2]string{text, text}
	}
	text = leadingMinus(width.Narrow.String(text))
	return [2]string{readNumber(text, ".", ","), readNumber(text, ",", ".")}
}

// leadingMinus respells a typographic minus, and an accountant's (1.5) and 1.5-.
// Without a decimal mark those are more likely years: (1995), 1995-.
func leadingMinus(text string) string {
	if rest, ok := strings.CutPrefix(text, "\u2212"); ok {
		return "-" + rest
	}
	switch last := len(text) - 1; {
	case !strings.ContainsAny(text, ".,"):
	case text[0] == '(' && text[last] == ')':
		return "-" + text[1:last]
	case text[last] == '-':
		return "-" + text[:last]
	}
	return text
}

func readNumber(text, mark, thousands string) string {
	sign, digits, exponent := "", text, ""
	if strings.HasPrefix(text, "-") || strings.HasPrefix(text, "+") {
		sign, digits = text[:1], text[1:]
	}
	if i := strings.IndexAny(digits, "eE"); i >= 0 {
		if digits, exponent = digits[:i], digits[i:]; !allDigits(strings.TrimLeft(exponent[1:], "+-")) {
			return ""
		}
	}
	whole, fraction, marked := strings.Cut(digits, mark)
	if marked && !allDigits(fraction) {
		return ""
	}
	if allDigits(whole) && (!marked || mark == ".") {
		return text
	}
	if whole = ungroup(whole, thousands); whole == "" {
		return ""
	}
	if marked {
		whole += "." + fraction
	}
	return sign + whole + exponent
}

// ungroup returns the digits of 1,234,567, or "" if they are not in threes.
func ungroup(whole, thousands string) string {
	if allDigits(whole) {
		return whole
	}
	for _, between := range []string{thousands, "\u00a0", "\u202f"} {
		first, rest, found := strings.Cut(whole, between)
		if !found || !allDigits(first) || len(first) > 3 || first[0] == '0' {
			continue
		}
		for group := range strings.SplitSeq(rest, between) {
			if len(group) != 3 || !allDigits(group) {
				return ""
			}
		}
		return strings.ReplaceAll(whole, between, "")
	}
	return ""
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}
