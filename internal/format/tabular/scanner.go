package tabular

import (
	"encoding/binary"
	"math/bits"
	"strings"
	"unsafe"
)

// A dialect is the syntax of a file of separated values.
type dialect struct {
	// separator is one character, of however many bytes.
	separator string
	// quotes is double, backslash or none.
	quotes string
}

// A scanner splits text into rows. Any of LF, CRLF and CR ends a line. Spaces
// around a field are dropped; those inside its quotes are kept.
type scanner struct {
	dialect
	text string
	at   int
	// line is the line of text[at].
	line int
	// swallowed is the first line of a quoted field that holds what look like
	// whole rows of width fields, or 0.
	swallowed, width int
}

func newScanner(d dialect, text string, line int) *scanner {
	return &scanner{dialect: d, text: text, line: line}
}

func (s *scanner) more() bool { return s.at < len(s.text) }

func (d dialect) isPadding(c byte) bool { return (c == ' ' || c == '\t') && c != d.separator[0] }

// endsField reports whether a separator or the end of a line comes first in text.
func (d dialect) endsField(text string) bool {
	return text == "" || text[0] == '\n' || text[0] == '\r' || strings.HasPrefix(text, d.separator)
}

// nextEnd returns the first place from i on whose byte may end a field. It looks at eight at once.
func (s *scanner) nextEnd(i int) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	text, separators := s.text, ones*uint64(s.separator[0])
	for ; i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64(unsafe.Slice(unsafe.StringData(text[i:]), 8))
		a, b, c := word^separators, word^ones*'\n', word^ones*'\r'
		// The lowest bit that stays is in the first byte that is 0 in any of them.
		if zeros := ((a-ones)&^a | (b-ones)&^b | (c-ones)&^c) & highs; zeros != 0 {
			return i + bits.TrailingZeros64(zeros)/8
		}
	}
	for i < len(text) && text[i] != s.separator[0] && text[i] != '\n' && text[i] != '\r' {
		i++
	}
	return i
}

// row appends the next row's fields to cells.
func (s *scanner) row(cells []string) ([]string, error) {
	text, i, limit := s.text, s.at, len(cells)+maxColumns
	quoting, escaping, long := s.quotes != "none", s.quotes == "backslash", len(s.separator) > 1
	for {
		for i < len(text) && text[i] <= ' ' && s.isPadding(text[i]) {
			i++
		}
		var field string
		if i < len(text) && text[i] == '"' && quoting {
			var err error
			if field, i, err = s.quoted(i); err != nil {
				return nil, err
			}
		} else {
			start := i
			i = s.nextEnd(i)
			for long && i < len(text) && !s.endsField(text[i:]) {
				i = s.nextEnd(i + 1)
			}
			end := i
			for end > start && text[end-1] <= ' ' && s.isPadding(text[end-1]) {
				end--
			}
			if field = text[start:end]; escaping && strings.Contains(field, `\`) {
				field = unescapeBare.Replace(field)
			}
		}
		if len(field) > maxField {
			return nil, fieldTooLong(s.line)
		}
		if cells = append(cells, field); len(cells) > limit {
			return nil, tooManyColumns(s.line)
		}
		if i >= len(text) || text[i] != s.separator[0] {
			break
		}
		i += len(s.separator)
	}
	if strings.HasPrefix(text[i:], "\r\n") {
		i++
	}
	s.at, s.line = i+1, s.line+1
	return cells, nil
}

var (
	unescapeBare      = strings.NewReplacer(`\"`, `"`, `\\`, `\`)
	unescapeBackslash = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `""`, `"`, "\r\n", "\n")
	unescapeDouble    = strings.NewReplacer(`""`, `"`, "\r\n", "\n")
)

// quoted reads the field whose opening quote is at open, and returns the place
// of the separator or line end after it.
func (s *scanner) quoted(open int) (field string, next int, err error) {
	end := s.closingQuote(s.text, open)
	if end < 0 {
		return "", 0, errorAt(s.line, "a quote opens here and never closes; if quotes are plain characters in this file, set quotes: none")
	}
	field = s.text[open+1 : end]
	for next = end + 1; next < len(s.text) && s.isPadding(s.text[next]); {
		next++
	}
	if !s.endsField(s.text[next:]) {
		return "", 0, errorAt(s.line, "text follows the closing quote of %s; double a quote inside a field, or set quotes: backslash or none", excerpt(field))
	}
	if !hasEscapes(field) {
		return field, next, nil
	}
	breaks := countLines(field)
	if breaks > 0 && s.swallowed == 0 && s.width > 1 && strings.Count(field, s.separator) >= breaks*(s.width-1) {
		s.swallowed = s.line
	}
	s.line += breaks
	if s.quotes == "backslash" {
		return unescapeBackslash.Replace(field), next, nil
	}
	return unescapeDouble.Replace(field), next, nil
}

func hasEscapes(field string) bool {
	for i := range len(field) {
		if c := field[i]; c == '"' || c == '\\' || c == '\n' || c == '\r' {
			return true
		}
	}
	return false
}

// closingQuote returns the place of the quote that closes the one at open, or -1.
func (d dialect) closingQuote(text string, open int) int {
	escaping := d.quotes == "backslash"
	for i := open + 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\' && escaping:
			i++
		case c != '"':
		case i+1 < len(text) && text[i+1] == '"':
			i++
		default:
			return i
		}
	}
	return -1
}

// wholeRows returns the length of the rows that certainly end within text. It
// looks only at quotes, so it is much faster than scanning.
func (d dialect) wholeRows(text string) int {
	// A final CR may be half of a CRLF.
	text = strings.TrimSuffix(text, "\r")
	whole := 0
	for from := 0; ; {
		open := len(text)
		if i := strings.IndexByte(text[from:], '"'); i >= 0 && d.quotes != "none" {
			open = from + i
		}
		for i := open - 1; i >= from; i-- {
			if text[i] == '\n' || text[i] == '\r' {
				whole = i + 1
				break
			}
		}
		if open == len(text) {
			return whole
		}
		from = open + 1
		if d.startsField(text, open) {
			if from = d.closingQuote(text, open) + 1; from == 0 {
				return whole
			}
		}
	}
}

func (d dialect) startsField(text string, i int) bool {
	for i > 0 && d.isPadding(text[i-1]) {
		i--
	}
	return i == 0 || strings.HasSuffix(text[:i], d.separator) || text[i-1] == '\n' || text[i-1] == '\r'
}

// countLines counts line ends of every kind.
func countLines(text string) int {
	lines := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		lines += returns - strings.Count(text, "\r\n")
	}
	return lines
}
