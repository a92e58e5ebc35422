package text

import "testing"

func TestNormalize(t *testing.T) {
	for given, want := range map[string]string{
		"  The Beatles -- (Live!) ": "the beatles live",
		"ÉVORA":                     "evora",
		"Москва́":                   "москва",
		"ﬁve ½":                     "five 1 2",
		"서울":                        "서울",
		"हिन्दी":                    "हिन्दी",
		"ΟΔΟΣ":                      "οδοσ",
		"İzmir":                     "izmir",
		"a\xffb":                    "a b",
		"?!":                        "",
	} {
		if got := Normalize(given); got != want {
			t.Errorf("Normalize(%q) = %q, want %q", given, got, want)
		}
	}
}
