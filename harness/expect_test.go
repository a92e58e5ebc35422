package harness_test

import (
	"strings"
	"testing"
)

func TestExpectations(t *testing.T) {
	f := newFolder(t)
	const study = townStudy + "sweep: {algorithm: [links, components, clip, max-both], threshold: [0.7, 1], source_order: [[a, b, c], [c, b, a]]}\n"
	for expectation, want := range map[string]string{
		"{metric: pairs_true, equals: 5}":                                                                     "pass 5",
		"{metric: links, at_least: 3}":                                                                        "fail 2 at algorithm=links, threshold=1",
		"{metric: links, where: {threshold: 0.70}, equals: 6}":                                                "pass 6",
		"{metric: links, where: {threshold: [0.7, 1]}, at_least: 2, at_most: 6}":                              "pass 2 to 6",
		"{metric: links, where: {threshold: 0.8}, at_least: 0}":                                               "fail no row is selected",
		"{metric: clusters, at_least: 0}":                                                                     "fail undefined at algorithm=links, threshold=0.7",
		"{metric: links, of: mean, near: 4.1, within: 0.1}":                                                   "pass 4",
		"{metric: links, of: mean, near: 4.1, within: 0.099999}":                                              "fail 4",
		"{metric: recall, of: worst, equals: 0.2}":                                                            "pass 0.2",
		"{metric: bcubed_recall, of: best, equals: 1}":                                                        "pass 1",
		"{metric: lost_threshold, of: best, equals: 0}":                                                       "pass 0",
		"{metric: recall, of: best, by: [threshold], at_least: 0.5}":                                          "pass 1; fail 0.2",
		"{metric: links, where: {algorithm: clip, source_order: [c, b, a], threshold: 1}, equals: 2}":         "pass 2",
		"{metric: pairs_found, where: {algorithm: components}, than: {algorithm: links}, at_least: 0}":        "pass 0 to 1",
		"{metric: links, where: {algorithm: clip, threshold: 1}, than: {threshold: 0.7}, equals: -4}":         "pass -4",
		"{metric: links, where: {algorithm: clip}, than: {algorithm: vote}, equals: 0}":                       "fail no row has algorithm=vote",
		"{metric: f1, of: best, where: {algorithm: clip}, than: {algorithm: clip, threshold: 1}, at_most: 0}": "fail",
		"{metric: links, where: {algorithm: max-both, source_order: [c], threshold: 1}, equals: 2}":           "pass 2",
		"{metric: status, equals: ok}":                                                                        "pass ok",
		"{metric: speedup, at_least: 0}":                                                                      "fail no row is selected",
	} {
		var got []string
		for _, check := range f.run(study + "expect: [" + expectation + "]").Manifest.Expectations {
			got = append(got, map[bool]string{true: "pass ", false: "fail "}[check.Passed]+check.Found)
		}
		if text := strings.Join(got, "; "); text != want && (want != "fail" || !strings.HasPrefix(text, want)) {
			t.Errorf("%s\n got %s\nwant %s", expectation, text, want)
		}
	}
}

func TestACaseExpectsOnlyOfItsOwnRows(t *testing.T) {
	run := newFolder(t).run(townStudy + "algorithm: clip\nexpect: [{metric: links, equals: 6}]\ncases:\n" +
		"- {name: low, threshold: 0.7}\n- {name: high, threshold: 1, expect: [{metric: links, equals: 2}]}")
	if checks := run.Manifest.Expectations; len(checks) != 2 || !checks[0].Passed || !checks[1].Passed {
		t.Errorf("checks %+v", checks)
	}
}
