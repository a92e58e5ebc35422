package domain

import (
	"github.com/erlab-go/erlab/generators/internal/random"
	"github.com/erlab-go/erlab/generators/internal/words"
)

var (
	wordSkew   = random.NewSkew([][2]int{{10, 70}, {50, 200}, {400, 450}, {1300, 740}, {20_000, 920}, {2_000_000, 1000}})
	phraseSkew = random.NewSkew([][2]int{{1, 270}, {2, 680}, {3, 880}, {4, 960}, {7, 1000}})
	// Artists' names are less alike than those of a country's voters.
	stageNameSkew = random.NewSkew([][2]int{{10, 120}, {140, 450}, {3400, 900}, {100_000, 1000}})

	smallWords = words.Split("of|the|in|of the|and|to|My|on|a|for|in the|Your|Is|With")
	versions   = words.Split("live|remix|instrumental|radio edit|original mix|acoustic|demo|album version|reprise|extended mix")
	ensembles  = words.Split("Band|Orchestra|Trio|Quartet|Project|Brothers|Ensemble|and His Orchestra")
	samplers   = words.Split("Greatest Hits|The Collection|Live|Anthology|The Singles|Gold|The Complete Recordings|Unplugged")
	works      = words.Split("Symphony|Piano Concerto|Sonata|String Quartet|Violin Concerto|Suite|Prelude and Fugue|Cantata|Serenade|Nocturne")
	movements  = words.Split("I|II|III|IV")
	tempi      = words.Split("Allegro|Andante|Adagio|Allegro moderato|Presto|Menuetto|Largo|Allegro con brio|Scherzo|Rondo|Aria")
	editions   = words.Split("Complete Edition|The Symphonies|Complete Works|Piano Works|Chamber Music|The Concertos|Masterworks")
)

// phrase writes a few words, in English if the language is nil.
func phrase(row *Row, s *random.Stream, language *words.Language) {
	if language == nil && s.Below(14) == 0 {
		row.text("The ")
	}
	for i := range 1 + phraseSkew.Rank(s) {
		if i > 0 {
			row.text(" ")
			if small := smallWords; s.Below(3) == 0 {
				if language != nil {
					small = language.Small
				}
				row.text(random.Favour(s, small))
				row.text(" ")
			}
		}
		if language == nil {
			row.b = words.Vocabulary().Append(row.b, wordSkew.Rank(s))
		} else {
			row.b = language.Append(row.b, wordSkew.Rank(s))
		}
	}
}

func version(row *Row, s *random.Stream) {
	if s.Below(9) == 0 {
		row.text(" (")
		row.text(random.Favour(s, versions))
		row.text(")")
	}
}

func workTitle(row *Row, s *random.Stream) {
	if s.Below(2) == 0 { // an aria or a song
		phrase(row, s, &words.Languages[0])
		row.text(": ")
		phrase(row, s, &words.Languages[4])
		return
	}
	row.text(random.Favour(s, works))
	row.text(" No. ")
	row.number(1 + s.Below(1+s.Below(40)))
	row.text(" in ")
	row.b = append(row.b, byte('A'+s.Below(7)))
	row.text(random.Pick(s, []string{" major", " minor", "-flat major"}))
	row.text(", Op. ")
	row.number(s.Between(1, 140))
	row.text(": ")
	row.text(random.Pick(s, movements))
	row.text(". ")
	row.text(random.Favour(s, tempi))
}

func fullName(row *Row, s *random.Stream, givenNames int) {
	for range givenNames {
		row.b = words.Given().Append(row.b, stageNameSkew.Rank(s))
		row.text(" ")
	}
	row.b = words.Surnames().Append(row.b, surnameSkew.Rank(s))
}

// artistName takes its stream by value, since an artist has but one name.
func artistName(row *Row, s random.Stream, composer bool) {
	switch kind := s.Below(100); {
	case composer:
		fullName(row, &s, 2)
	case kind < 42:
		fullName(row, &s, 1)
	case kind < 46:
		fullName(row, &s, 1)
		row.text(" & ")
		fullName(row, &s, 1)
	case kind < 50:
		fullName(row, &s, 1)
		row.text(" ")
		row.text(random.Favour(&s, ensembles))
	case kind < 72:
		row.b = words.Vocabulary().Append(row.b, 400+s.Below(500_000))
	default:
		if kind < 78 {
			row.text("The ")
		}
		row.b = words.Vocabulary().Append(row.b, wordSkew.Rank(&s))
		row.text(" ")
		row.b = words.Vocabulary().Append(row.b, wordSkew.Rank(&s))
	}
}

func albumTitle(row *Row, s, artist random.Stream, language *words.Language, classical bool) {
	switch kind := s.Below(100); {
	case classical && kind < 35:
		row.text(random.Favour(&s, editions))
		row.text(", Volume ")
		row.number(s.Between(1, 30))
	case kind < 4:
		artistName(row, artist, classical)
	case kind < 6:
		row.text(random.Favour(&s, samplers))
	case kind < 9:
		row.text("The Best of ")
		artistName(row, artist, classical)
	case kind < 12:
		row.text("Live in ")
		row.b = words.Towns().Append(row.b, suburbSkew.Rank(&s))
	case kind < 20:
		phrase(row, &s, language)
		row.text(", Volume ")
		row.number(1 + s.Below(1+s.Below(20)))
	case kind < 35:
		phrase(row, &s, language)
		row.text(": ")
		phrase(row, &s, language)
	default:
		phrase(row, &s, language)
	}
}
