package words

import (
	"sync"

	"github.com/brianvoe/gofakeit/v6/data"
)

// Given ranks given names.
var Given = sync.OnceValue(func() *List {
	return newList("given", `James Michael John Robert William David Mary Christopher Jennifer Charles
		Richard Thomas Elizabeth Joseph Patricia Linda Barbara Daniel Susan Matthew Sarah Jessica Margaret
		Kimberly Karen Lisa Anthony Nancy Mark Ashley Donald Kenneth Joshua Brian Angela Timothy Amanda Steven
		Melissa Andrew Paul Sandra Deborah Jason Kevin Donna Betty Stephanie Rebecca Jeffrey George Ronald Laura
		Michelle Cynthia Brenda Amy Jonathan Edward Sharon Pamela Stephen Eric Carolyn Larry Gregory Emily Carol
		Katherine Gary Dorothy Brandon Heather Justin Benjamin Ryan Kathleen Teresa Samuel Christine Nicholas
		Catherine Jerry Rachel Anna Helen Janet Virginia Scott Christina Maria Patrick Kathryn Martha Frank Lauren
		Dennis Raymond Douglas Nicole Julie Jacob Frances Debra Shirley Peter Alexander Victoria Walter Henry
		Marie Marian Marion Johnny Joan Joanne Janice Jane Carl Carla Carlos Caroline Christian Danielle Roberta`,
		"a|ie|on|an|el|ia|y|en|ine|is|o|ette|elle|us|ita|ina|ique|ell|ah|yn", data.Person["first"], data.Person["middle"])
})

// Surnames ranks family names.
var Surnames = sync.OnceValue(func() *List {
	return newList("surname", `Smith Williams Johnson Jones Brown Davis Moore Miller Wilson Harris Taylor
		Thomas White Thompson Jackson Martin Anderson Clark Lewis Allen Hall Robinson Walker Lee King Edwards
		Wright Hill Scott Young Parker Adams Green Baker Evans Campbell Mitchell Carter Roberts Phillips Turner
		Morris Nelson Collins Stewart Bell Cox Rogers Cook Ward Murphy Bailey Cooper Howard Morgan Watson Wood
		Brooks Bennett Gray Garcia Rodriguez Martinez Hernandez Lopez Gonzalez Perez Nguyen Patel Kim Price
		Richardson Powell Barnes Jenkins Perry Long Hughes Foster Sanders Russell Griffin Hayes Myers Ford
		Hamilton Graham Sullivan Wallace Woods Cole West Harrison Gibson McDonald Marshall Owens Simmons Bryant
		Williamson Willis Johnston Robertson Harrington Morrison Stevens Stephens Peterson Petersen Reid Reed
		McCoy McLean McNeill McDaniel McKinney O'Neal O'Brien Clarke Greene Browne Davies Davidson Thomson`,
		"er|son|s||ton|ley|man|ett|ell|ing|y|ins|en|ard|o|ford|is|ez|ini|ski|berg|field|wood|worth|ian|ova|berry|ham",
		data.Person["last"])
})

// Towns ranks the names of settlements, all of them coined.
var Towns = sync.OnceValue(func() *List {
	return newList("town", "",
		"ton|ville|boro|field|ford|burg|wood|ington|a|dale|ham|land|mont|bury|port|ia|o|haven|wick|chester|stead|ing|by")
})

// Vocabulary ranks the words of titles.
var Vocabulary = sync.OnceValue(func() *List {
	return newList("vocabulary", `Love You Me Time Night Life World Song Blues Day Man Heart Dance Little Blue
		Dream Home Girl Light Black Way Back Baby Rain Fire Sun Moon Rock Last Good Down Soul Sweet Road Star
		Summer Eyes Never Again Away Dark Wild River City Gold Angel Morning Shadow Forever Winter Street`,
		"|e|er|ing|a|o|y|s|en|ion|al|ic|ness|ed|i|us", data.Word["noun_concrete"], data.Word["noun_abstract"],
		data.Word["noun_countable"], data.Word["noun_uncountable"], data.Word["adjective_descriptive"],
		data.Word["verb_transitive"], data.Word["verb_intransitive"], data.Word["verb_action"])
})

// StreetKinds are the last words of street names, the common ones first.
var StreetKinds = append(Split("Road|Road|Road|Drive|Drive|Drive|Street|Street|Street|Lane|Lane|Avenue|Avenue|Court|Circle|Place|Way|Trail|Boulevard|Highway"),
	data.Address["street_name"][:20]...)
