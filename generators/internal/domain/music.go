package domain

import (
	"slices"

	"github.com/erlab-go/erlab/generators/internal/corrupt"
	"github.com/erlab-go/erlab/generators/internal/random"
	"github.com/erlab-go/erlab/generators/internal/words"
)

// Music is tracks of albums by artists, with cover versions, and classical
// works whose titles differ in a number or a key.
var Music = &Domain{
	Name:    "music",
	Columns: []string{"number", "title", "length", "artist", "album", "year", "language"},
	Sources: 5,
	Rules:   musicRules,
	New: func(seed uint64, entities int) Maker {
		m := &music{
			tracks: random.New(seed, "track"), albums: random.New(seed, "album"), runs: random.New(seed, "same album"),
			artists: random.New(seed, "artist"), songs: random.New(seed, "song"),
			// A dataset samples a catalogue: the larger it is, the more tracks of each album it holds.
			sameAlbum: 0.02 + float64(0.9*float64(entities))/float64(entities+1_500_000),
		}
		return m.make
	},
}

var (
	artistSkew   = random.NewSkew([][2]int{{30, 15}, {300, 75}, {3000, 300}, {30_000, 640}, {300_000, 920}, {3_000_000, 1000}})
	composerSkew = random.NewSkew([][2]int{{2, 280}, {6, 460}, {20, 680}, {300, 1000}})
	standardSkew = random.NewSkew([][2]int{{30, 150}, {1000, 550}, {100_000, 1000}})
	trackSkew    = random.NewSkew([][2]int{{10, 700}, {16, 900}, {30, 1000}})
)

const (
	classicalShare = 0.02
	coverShare     = 0.06
)

type music struct {
	tracks, albums, runs, artists, songs random.Stream
	sameAlbum                            float64
}

func (m *music) make(entity int, row *Row) {
	first := head(m.runs, entity, m.sameAlbum)
	track, album := m.tracks.At(entity), m.albums.At(first)
	classical := album.Chance(classicalShare)
	artist := m.artists.At(artistSkew.Rank(&album))
	if classical {
		artist = m.artists.At(-1 - composerSkew.Rank(&album))
	}
	var language *words.Language
	if artist.Chance(0.22) {
		language = &words.Languages[min(artist.Below(len(words.Languages)), artist.Below(len(words.Languages)))]
	}

	row.number(1 + trackSkew.Rank(&album) + entity - first)
	row.end()
	switch {
	case classical:
		workTitle(row, &track)
	case track.Chance(coverShare):
		song := m.songs.At(standardSkew.Rank(&track))
		phrase(row, &song, nil)
		version(row, &track)
	default:
		phrase(row, &track, language)
		version(row, &track)
	}
	row.end()
	length(row, &track)
	artistName(row, artist, classical)
	row.end()
	albumTitle(row, album.At(1), artist, language, classical)
	row.end()
	if album.Chance(0.75) {
		row.number(2014 - min(album.Below(55), album.Below(55), album.Below(55)))
	}
	row.end()
	switch {
	case album.Chance(0.05):
		row.end()
	case language == nil:
		row.Put("English")
	default:
		row.Put(language.Name)
	}
}

func length(row *Row, s *random.Stream) {
	if s.Chance(0.91) {
		seconds := 30 + s.Below(130) + s.Below(130) + s.Below(130)
		if s.Below(8) == 0 {
			seconds += s.Below(500)
		}
		row.number(seconds / 60)
		row.text(":")
		row.twoDigits(seconds % 60)
	}
	row.end()
}

// musicRules gives the sources the five layouts that Hildebrandt et al. gave
// the MusicBrainz records with DaPo.
func musicRules(sources int) []corrupt.Rule {
	text := []string{"title", "artist", "album"}
	return slices.Concat(
		corrupt.Typos(0.07, text...),
		corrupt.Typos(0.04, "number", "length", "year", "language"),
		[]corrupt.Rule{
			corrupt.Error("ocr", 0.005, text...),
			corrupt.Error("phonetic", 0.005, text...),
			corrupt.Error("drop-word", 0.013, text...),
			corrupt.Error("word-order", 0.008, text...),
			corrupt.Error("spaces", 0.015, text...),
			corrupt.Error("case", 0.03, text...),
			corrupt.Error("initials", 0.003, "artist"),
			corrupt.Error("abbreviate", 0.1, "album"),
			{Corruptor: "missing", Rate: 0.006, Columns: text, Form: "mixed"},
			{Corruptor: "swap", Rate: 0.004, Columns: []string{"title"}, With: "album"},
			{Corruptor: "swap", Rate: 0.002, Columns: []string{"artist"}, With: "album"},
		},
		corrupt.Deal(sources,
			[]corrupt.Rule{
				corrupt.Habit("pad", "", "number"), corrupt.Merged("title", "album", "{value} ({with})", true),
				corrupt.Habit("duration-format", "mm:ss", "length"), corrupt.Habit("missing", "", "language"),
			},
			[]corrupt.Rule{
				corrupt.Merged("title", "artist", "{with} - {value}", false),
				corrupt.Habit("duration-format", "seconds", "length"), corrupt.Habit("year-format", "yy", "year"),
			},
			[]corrupt.Rule{
				corrupt.Merged("title", "album", "{value} - {with}", false),
				corrupt.Habit("duration-format", "minutes", "length"), corrupt.Habit("year-format", "'yy", "year"),
			},
			[]corrupt.Rule{
				corrupt.Merged("title", "number", "00{with}-{value}", true), corrupt.Merged("album", "year", "{value} ({with})", false),
				corrupt.Habit("duration-format", "words", "length"), corrupt.Habit("abbreviate", "cut", "language"),
				corrupt.Habit("accents", "", text...),
			},
			[]corrupt.Rule{corrupt.Habit("duration-format", "milliseconds", "length")},
		),
	)
}
