// Package tokens cuts texts into words or character grams, numbers them, and
// weighs them by rarity. Set and vector measures, and the blockers that go by
// tokens, are built on it.
package tokens

import (
	"errors"
	"strings"
	"unicode/utf8"
)

// Settings say what a token is.
type Settings struct {
	Tokens string `json:"tokens,omitempty" enum:"words,grams" doc:"What a text is cut into: words, or overlapping character grams."`
	Q      int    `json:"q,omitempty" min:"1" max:"16" doc:"The characters in a gram."`
	Pad    bool   `json:"pad" doc:"Add q-1 times # at each end of a text before cutting it into grams."`
}

// Words and Trigrams are the usual settings.
var (
	Words    = Settings{Tokens: "words", Q: 3, Pad: true}
	Trigrams = Settings{Tokens: "grams", Q: 3, Pad: true}
)

// Validate refuses settings that cut nothing, or that would be ignored.
func (s *Settings) Validate() error {
	switch {
	case s.Tokens != "words" && s.Tokens != "grams":
		return errors.New("tokens: must be words or grams")
	case s.Q < 1 || s.Q > 16:
		return errors.New("q: must be from 1 to 16")
	case s.Tokens == "words" && s.Q != Words.Q:
		return errors.New("q: needs tokens: grams")
	case s.Tokens == "words" && !s.Pad:
		return errors.New("pad: needs tokens: grams")
	}
	return nil
}

// Split calls each with the tokens of a text, repeats included. A text that is
// too short for one gram is its own only token.
func (s Settings) Split(text string, each func(token string)) {
	if text == "" {
		return
	}
	if s.Tokens == "words" {
		for word := range strings.FieldsSeq(text) {
			each(word)
		}
		return
	}
	if s.Pad {
		pad := strings.Repeat("#", s.Q-1)
		text = pad + text + pad
	}
	start, n := 0, 0
	for end := range text {
		if n++; n > s.Q {
			each(text[start:end])
			_, size := utf8.DecodeRuneInString(text[start:])
			start += size
		}
	}
	each(text[start:])
}
