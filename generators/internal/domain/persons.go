package domain

import (
	"slices"

	"github.com/erlab-go/erlab/generators/internal/corrupt"
	"github.com/erlab-go/erlab/generators/internal/random"
	"github.com/erlab-go/erlab/generators/internal/words"
)

// Persons live in households, some with twins or a child named after a parent.
// Every value is ASCII.
var Persons = &Domain{
	Name:    "persons",
	Columns: []string{"name", "surname", "suburb", "postcode", "birth_date", "street"},
	Sources: 5,
	Rules:   personRules,
	New: func(seed uint64, _ int) Maker {
		p := &persons{
			people: random.New(seed, "person"), homes: random.New(seed, "home"), runs: random.New(seed, "household"),
			suburbs: random.New(seed, "suburb"),
			given:   words.Given(), surnames: words.Surnames(), towns: words.Towns(),
		}
		var row Row
		for rank := range p.common {
			p.suburb(&row, rank)
			row.Take(p.common[rank][:])
		}
		return p.make
	},
}

var (
	givenSkew   = random.NewSkew([][2]int{{3, 50}, {10, 115}, {30, 230}, {140, 530}, {600, 760}, {3400, 920}, {30_000, 975}, {2_000_000, 1000}})
	surnameSkew = random.NewSkew([][2]int{{1, 12}, {5, 45}, {20, 110}, {120, 260}, {600, 400}, {3000, 600}, {20_000, 810}, {200_000, 950}, {8_000_000, 1000}})
	suburbSkew  = random.NewSkew([][2]int{{2, 110}, {10, 260}, {40, 440}, {200, 700}, {1000, 920}, {10_000, 990}, {300_000, 1000}})
	streetSkew  = random.NewSkew([][2]int{{20, 80}, {600, 400}, {20_000, 900}, {500_000, 1000}})
	houseSkew   = random.NewSkew([][2]int{{200, 300}, {1000, 620}, {9999, 1000}})

	suburbPrefixes = words.Split("North |South |East |West |Mount |Lake |Fort |Saint |New |Port ")
	monthDays      = [12]int{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}
)

type persons struct {
	people, homes, runs, suburbs random.Stream
	given, surnames, towns       *words.List
	// common holds the largest suburbs, with their postcodes.
	common [1000][2]string
}

func (p *persons) make(entity int, row *Row) {
	first := head(p.runs, entity, 0.45)
	own, home := p.people.At(entity), p.homes.At(first)
	name, birth, surname := own.At(1), own.At(2), home.At(1)
	if entity != first {
		switch kin := own.Below(100); {
		case kin < 4: // named after the head of the household
			name = p.people.At(first).At(1)
		case kin < 6: // a twin
			birth = p.people.At(first).At(2)
		case kin < 24: // a partner or lodger
			surname = own
		}
	}
	row.b = p.given.Append(row.b, givenSkew.Rank(&name))
	row.end()
	row.b = p.surnames.Append(row.b, surnameSkew.Rank(&surname))
	if surname.Below(80) == 0 {
		row.text("-")
		row.b = p.surnames.Append(row.b, surnameSkew.Rank(&surname))
	}
	row.end()
	if rank := suburbSkew.Rank(&home); rank < len(p.common) {
		row.Put(p.common[rank][0])
		row.Put(p.common[rank][1])
	} else {
		p.suburb(row, rank)
	}
	birthDate(row, &birth)
	row.number(1 + houseSkew.Rank(&home))
	row.text(" ")
	row.b = p.surnames.Append(row.b, streetSkew.Rank(&home))
	row.text(" ")
	row.Put(random.Favour(&home, words.StreetKinds))
}

// suburb writes a suburb and its postcode, which follows from the name alone.
func (p *persons) suburb(row *Row, rank int) {
	start, s := len(row.b), p.suburbs.At(rank)
	if s.Below(8) == 0 {
		row.text(random.Pick(&s, suburbPrefixes))
		rank = s.Below(rank + 1)
	}
	row.b = p.towns.Append(row.b, rank)
	code := p.suburbs.Named(string(row.b[start:]))
	row.end()
	row.number(code.Between(20000, 29999))
	row.end()
}

func birthDate(row *Row, s *random.Stream) {
	year, month := 1925+s.Below(30)+s.Below(52), s.Below(12)
	row.twoDigits(year / 100)
	row.twoDigits(year % 100)
	row.text("-")
	row.twoDigits(month + 1)
	row.text("-")
	row.twoDigits(s.Between(1, monthDays[month]))
	row.end()
}

func personRules(sources int) []corrupt.Rule {
	return slices.Concat(
		corrupt.Typos(0.04, "name", "surname"),
		corrupt.Typos(0.06, "suburb", "street"),
		[]corrupt.Rule{
			corrupt.Error("ocr", 0.01, "name", "surname", "suburb", "postcode"),
			corrupt.Error("phonetic", 0.015, "name", "surname", "suburb"),
			corrupt.Error("keyboard", 0.025, "postcode", "birth_date"),
			corrupt.Error("transpose", 0.015, "postcode"),
			corrupt.Error("nickname", 0.03, "name"),
			corrupt.Error("initials", 0.004, "name"),
			corrupt.Error("outdated", 0.006, "surname"),
			corrupt.Error("outdated", 0.02, "suburb", "postcode", "street"),
			corrupt.Error("missing", 0.005, "suburb", "postcode"),
			corrupt.Error("missing", 0.04, "birth_date", "street"),
			{Corruptor: "swap", Rate: 0.003, Columns: []string{"name"}, With: "surname"},
		},
		corrupt.Deal(sources,
			nil,
			[]corrupt.Rule{corrupt.Habit("abbreviate", "", "street")},
			[]corrupt.Rule{corrupt.Habit("date-format", "mm/dd/yyyy", "birth_date")},
			[]corrupt.Rule{corrupt.Habit("case", "upper", "surname", "suburb")},
			[]corrupt.Rule{corrupt.Habit("date-format", "yyyymmdd", "birth_date")},
		),
	)
}
