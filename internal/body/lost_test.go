package body_test

import (
	"slices"
	"strings"
	"testing"
)

func TestEachWordLinkAndFileCounts(t *testing.T) {
	const configured = "It is not safe.\n\nDo not restart.\n\n![](https://example.com/a.png)\n\nSee the [runbook](https://example.com/runbooks/prod)\n" +
		"and https://example.com/b twice: https://example.com/b\n\n<video source=\"https://example.com/c.mp4\" />\n\nAsk https://www.notion.so/" + someID
	for _, c := range []struct {
		from, to string
		lines    []int
	}{
		{"Do not", "Do", []int{3}},
		{"is not", "is", []int{1}},
		{"![](https://example.com/a.png)", "", []int{5}},
		{"[runbook](https://example.com/runbooks/prod)", "runbook", []int{7}},
		{"/prod", "/test", []int{7}},
		{": https://example.com/b", "", []int{8}},
		{"and https://example.com/b", "and [https://example.com/b](https://example.com/b)", nil},
		{"https://example.com/b twice: https://example.com/b", "[https://example.com/b](https://example.com/b) twice", []int{8}},
		{"c.mp4", "d.mp4", []int{10}},
		{"https://www.notion.so/" + someID, "", []int{12}},
		{"https://www.notion.so/" + someID, `<mention url="https://app.notion.com/p/` + someID + `">Lead</mention>`, nil},
		{"https://example.com/runbooks/prod", "http://www.Example.com/runbooks/prod/?ref=n", nil},
		{"https://example.com/a.png", "https://file.notion.so/f/1/image.png?signature=1", nil},
	} {
		if got := readText(strings.Replace(configured, c.from, c.to, 1)).Lost(configured); !slices.Equal(got, c.lines) {
			t.Errorf("%q as %q lost lines %v, want %v", c.from, c.to, got, c.lines)
		}
	}
}
