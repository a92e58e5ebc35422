package words

import "github.com/erlab-go/erlab/generators/internal/random"

// A Language coins words that look like its own.
type Language struct {
	Name string
	// Small are its articles and prepositions.
	Small   []string
	endings []string
	// syllables, if any, replace the Latin syllable model.
	syllables []string
}

// Languages lists the languages besides English, the common ones first.
var Languages = []Language{
	{Name: "German", Small: Split("der|die|das|und|ein|ich|für|im|mit"), endings: Split("en|er|ung|e|heit|chen|lich|ück|änge|ön")},
	{Name: "French", Small: Split("la|le|de|les|un|à|du|je|et"), endings: Split("e|é|eur|ette|ière|on|ais|ée|eau|oir")},
	{Name: "Spanish", Small: Split("el|la|de|mi|los|y|en|tu|que"), endings: Split("o|a|os|ón|ita|ado|ía|ero|eña|ar")},
	{Name: "Japanese", Small: Split("の|と|は|に"), syllables: Split("さ|く|ら|ゆ|め|そ|か|ぜ|ひ|り|こ|い|な|つ|ほ|し|ミ|ラ|ン|ト|花|空|夜|光|雨|心")},
	{Name: "Italian", Small: Split("il|la|di|un|che|e|per"), endings: Split("o|a|ino|ella|are|ità|one|etto|i")},
	{Name: "Portuguese", Small: Split("o|a|de|do|da|meu|não"), endings: Split("o|a|ão|inho|ade|eira|ções|ê")},
	{Name: "Finnish", Small: Split("ja|on|ei|kun|se"), endings: Split("a|inen|ä|us|ssa|llä|o|ää")},
	{Name: "Swedish", Small: Split("en|och|på|jag|det"), endings: Split("en|a|et|ar|ång|ö|är")},
	{Name: "Russian", Small: Split("и|на|не|в|я"), syllables: Split("ра|но|ве|ли|ко|ст|ми|да|лю|бо|зо|ре|ка|ны|по|се|ту|жи|го|ль")},
}

// Append adds the language's word of that rank to b.
func (l Language) Append(b []byte, rank int) []byte {
	s := random.New(0, l.Name).At(rank)
	if l.syllables == nil {
		return Coin(b, &s, l.endings)
	}
	for range s.Between(2, 4) {
		b = append(b, random.Pick(&s, l.syllables)...)
	}
	return b
}
