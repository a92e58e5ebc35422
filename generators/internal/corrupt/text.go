package corrupt

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/erlab-go/erlab/generators/internal/random"
)

// position picks a character that suits, and returns it with its span in bytes,
// which is empty if there is none.
func (c *Cell) position(suits func(rune) bool) (r rune, start, end int) {
	count := 0
	for _, r := range c.Value {
		if c.At < 0 && suits(r) {
			count++
		}
	}
	skip := c.At
	if c.At < 0 {
		skip = c.Random.Below(count)
	}
	for i, r := range c.Value {
		if c.At < 0 && !suits(r) {
			continue
		}
		if skip == 0 && suits(r) {
			_, size := utf8.DecodeRuneInString(c.Value[i:])
			return r, i, i + size
		}
		skip--
	}
	return 0, 0, 0
}

func anyRune(rune) bool { return true }

func (c *Cell) splice(start, end int, text string) string {
	return c.Value[:start] + text + c.Value[end:]
}

// A confusion lists texts that are mistaken for each other, both ways.
type confusion [][2]string

func confusions(list string) confusion {
	var pairs confusion
	for pair := range strings.FieldsSeq(list) {
		a, b, _ := strings.Cut(pair, "=")
		pairs = append(pairs, [2]string{a, b}, [2]string{b, a})
	}
	return pairs
}

// byFirstByte indexes the pairs by how their first text begins.
func (pairs confusion) byFirstByte() *[256]confusion {
	var index [256]confusion
	for _, pair := range pairs {
		index[pair[0][0]] = append(index[pair[0][0]], pair)
	}
	return &index
}

// confuse picks one of the places where text holds the first text of a pair.
func confuse(s *random.Stream, text string, index *[256]confusion) (start, end int, other string) {
	seen := 0
	for i := range len(text) {
		for _, pair := range index[text[i]] {
			if strings.HasPrefix(text[i:], pair[0]) {
				if seen++; s.Below(seen) == 0 {
					start, end, other = i, i+len(pair[0]), pair[1]
				}
			}
		}
	}
	return start, end, other
}

// inCaseOf returns text in the case of model: capitals, capitalised, or as it is.
func inCaseOf(model, text string) string {
	first, size := utf8.DecodeRuneInString(model)
	switch {
	case !unicode.IsUpper(first) || text == "":
		return text
	case size < len(model) && !strings.ContainsFunc(model, unicode.IsLower):
		return strings.ToUpper(text)
	}
	first, size = utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// table reads "key=a,b key=c" into a map.
func table(list string) map[string][]string {
	entries := map[string][]string{}
	for entry := range strings.FieldsSeq(list) {
		key, values, _ := strings.Cut(entry, "=")
		entries[key] = strings.Split(values, ",")
	}
	return entries
}

// replaceWord replaces the last word that the table knows by one of its entries.
func (c *Cell) replaceWord(entries map[string][]string) string {
	for end := len(c.Value); end > 0; {
		start := strings.LastIndexByte(c.Value[:end], ' ') + 1
		word := strings.TrimRight(c.Value[start:end], ",")
		if others := entries[strings.ToLower(word)]; others != nil {
			return c.splice(start, start+len(word), inCaseOf(word, random.Pick(&c.Random, others)))
		}
		end = start - 1
	}
	return c.Value
}
