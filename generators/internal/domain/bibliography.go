package domain

import (
	"github.com/erlab-go/erlab/generators/internal/corrupt"
	"github.com/erlab-go/erlab/generators/internal/random"
	"github.com/erlab-go/erlab/generators/internal/words"
)

// Bibliography is authors, many of them namesakes. An entity has only a name:
// papers and co-authors belong to its records.
var Bibliography = &Domain{
	Name:    "bibliography",
	Columns: []string{"name"},
	Sources: 1,
	Rules:   authorRules,
	New: func(seed uint64, _ int) Maker {
		authors := random.New(seed, "author")
		return func(entity int, row *Row) { authorName(row, authors.At(entity)) }
	},
}

var (
	// A few short family names cover most Chinese authors, who are therefore
	// the bulk of the namesakes in a real bibliography.
	shortSurnames = words.Split("Wang|Li|Zhang|Liu|Chen|Yang|Huang|Zhao|Wu|Zhou|Xu|Sun|Ma|Zhu|Hu|Guo|Lin|He|Gao|Luo|Zheng|Liang|Xie|Tang|Song|Han|Feng|Deng|Cao|Peng")
	shortGiven    = words.Split("Wei|Jun|Yan|Jing|Lei|Ming|Hui|Xin|Yu|Jian|Ying|Tao|Hong|Bin|Yi|Qiang|Feng|Li|Xiao|Hao|Ping|Gang|Bo|Chao|Jie|Kai|Lin|Fei|Rui|Zhi|Dong|Hua")
	accentedGiven = words.Split("José|André|Jürgen|François|María|René|Björn|Sébastien|João|Jérôme|Stéphane|Jörg|Inés|Tomáš|Søren|Zoë|Łukasz|Hélène")

	topics = words.Split("Graph|Query|Network|Image|Stream|Protocol|Model|Schema|Sensor|Program|Speech|Cache|Circuit|Index|Robot|Signal|Database|Ontology|Compiler|Video|Text|Storage|Channel|Tensor")
	tasks  = words.Split("Matching|Optimization|Learning|Analysis|Clustering|Retrieval|Verification|Synthesis|Routing|Compression|Estimation|Scheduling|Recognition|Partitioning|Sampling|Repair")
	traits = words.Split("Efficient|Scalable|Adaptive|Robust|Distributed|Incremental|Parallel|Probabilistic|Secure|Approximate|Online|Sparse|Interactive|Hierarchical")
	joints = words.Split(" for | with | in | Using | under | from ")
)

func authorName(row *Row, s random.Stream) {
	switch kind := s.Below(100); {
	case kind < 22:
		row.text(random.Favour(&s, shortGiven))
		if s.Below(3) > 0 {
			second := random.Pick(&s, shortGiven)
			row.b = append(append(row.b, second[0]+'a'-'A'), second[1:]...)
		}
		row.text(" ")
		row.text(random.Favour(&s, shortSurnames))
	case kind < 32:
		row.text(random.Favour(&s, accentedGiven))
		row.text(" ")
		row.b = random.Pick(&s, words.Languages[:3]).Append(row.b, surnameSkew.Rank(&s))
	case kind < 55:
		fullName(row, &s, 2)
	default:
		fullName(row, &s, 1)
	}
	row.end()
}

// PaperTitle writes the title of a paper by a group, which keeps to its topic.
func PaperTitle(row *Row, paper, group random.Stream) {
	row.text(random.Pick(&paper, traits))
	row.text(" ")
	row.text(random.Pick(&group, topics))
	row.text(" ")
	row.text(random.Pick(&paper, tasks))
	row.text(random.Favour(&paper, joints))
	for range paper.Between(1, 3) {
		row.b = words.Vocabulary().Append(row.b, 50+paper.Below(3000))
		row.text(" ")
	}
	row.text(random.Pick(&paper, topics))
	row.Put(random.Pick(&paper, []string{" Systems", " Data", " Design", " Services"}))
}

// authorRules is the noise of Baas, Dastani and Feelders (section 4.2), who
// also allow at most three errors in a name.
func authorRules(int) []corrupt.Rule {
	return []corrupt.Rule{
		{Corruptor: "delete", Rate: 0.01, PerCharacter: true},
		{Corruptor: "transpose", Rate: 0.01, PerCharacter: true},
		{Corruptor: "replace", Rate: 0.01, PerCharacter: true},
		{Corruptor: "accents", Rate: 0.25, PerCharacter: true},
		{Corruptor: "initials", Rate: 0.5, Form: "middle"},
	}
}
