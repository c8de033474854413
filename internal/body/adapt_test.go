package body_test

import (
	"slices"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

// adaptation is a configured body, what the page then reads as, and the lines that the plan warns of.
type adaptation struct {
	configured, page string
	warned           []int
}

func checkAdaptations(t *testing.T, cases []adaptation) {
	t.Helper()
	r := newRig(t, notionmock.Options{})
	for _, c := range cases {
		var warned []int
		for _, finding := range body.Check(c.configured) {
			if warned = append(warned, finding.Line); finding.Refused {
				t.Errorf("%q is refused: %+v", c.configured, finding)
			}
		}
		if got := r.apply(r.Page, c.configured).Text(); got != c.page || !slices.Equal(warned, c.warned) {
			t.Errorf("%q reads as %q with warnings for %v, want %q and %v", c.configured, got, warned, c.page, c.warned)
		}
	}
}

func TestAnExclamationMarkBeforeALinkStays(t *testing.T) {
	const page = `Done\![ok](https://example.com/a.png)`
	checkAdaptations(t, []adaptation{
		{"Done!![ok](https://example.com/a.png)", page, nil},
		{`Done\!![ok](https://example.com/a.png)`, page, nil},
		{`Done!<img src="https://example.com/a.png" alt="ok">`, page, nil},
		{"Done!<!-- a -->[ok](https://example.com/a.png)", page, nil},
		{"[Done!](#a)[ok](https://example.com/a.png)", page, []int{1}},
	})
}
