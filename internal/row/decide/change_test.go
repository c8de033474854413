package decide_test

import (
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
)

func tags(names string) property.Value { return property.NewOptions(strings.Fields(names)...) }

func names(value property.Value) string {
	var all []string
	for _, element := range value {
		all = append(all, element.String())
	}
	return strings.Join(all, " ")
}

func TestDecide_whichTagsAreRemoved(t *testing.T) {
	// Terraform wrote own and gone. The last refresh also saw theirs. Since then gone has gone, and late has come.
	memory := decide.Memory{Seen: tags("own gone theirs").Digests(), Wrote: tags("own gone").Digests()}
	for name, c := range map[string]struct {
		how                           decide.Case
		additive                      bool
		prior, want                   string
		next, lost, overwritten, late string
	}{
		"edited":             {decide.Edited, false, "own gone theirs", "gone new", "late new", "theirs", "", "late"},
		"edited, additive":   {decide.Edited, true, "own gone", "new", "theirs late new", "", "", ""},
		"moved":              {decide.Moved, false, "own gone", "own gone", "own theirs late gone", "", "", "theirs late"},
		"started":            {decide.Started, false, "", "new", "late new", "", "own theirs", "late"},
		"started, additive":  {decide.Started, true, "", "new", "own theirs late new", "", "", ""},
		"no longer additive": {decide.Started, false, "own gone", "new", "late new", "", "theirs", "late"},
		"dropped":            {decide.Dropped, false, "own gone theirs", "", "theirs late", "", "", ""},
		"handed over":        {decide.Dropped, false, "own gone", "own new", "own theirs late", "", "", ""},
		"released":           {decide.Released, false, "own gone", "", "own theirs late", "", "", ""},
	} {
		change := decide.Change{Case: c.how, Kind: property.MultiSelectKind, Want: tags(c.want), Prior: tags(c.prior), Additive: c.additive, Memory: memory}
		d := change.Decide(tags("own theirs late"))
		got := [4]string{names(d.Next), names(d.Lost), names(d.Overwritten), names(d.Late)}
		if want := [4]string{c.next, c.lost, c.overwritten, c.late}; got != want || d.Write != (c.next != "own theirs late") {
			t.Errorf("%s: next, lost, overwritten and late are %q, want %q. Write is %t", name, got, want, d.Write)
		}
	}
}

func TestDecide_whetherASingleValueIsOverwritten(t *testing.T) {
	for _, c := range []struct {
		how                     decide.Case
		have, prior, want, fate string
	}{
		{decide.Edited, "own", "own", "new", "written"}, {decide.Edited, "theirs", "theirs", "new", "lost"}, {decide.Edited, "NEW", "own", "new", "left"},
		{decide.Started, "", "", "new", "written"}, {decide.Started, "theirs", "", "new", "overwritten"}, {decide.Started, "theirs", "", "", "overwritten"},
		{decide.Moved, "", "own", "own", "written"}, {decide.Moved, "theirs", "own", "own", "left"},
		{decide.Dropped, "own", "own", "", "written"}, {decide.Dropped, "theirs", "own", "", "stays"}, {decide.Released, "own", "own", "", "stays"},
	} {
		change := decide.Change{Case: c.how, Kind: property.SelectKind, Want: tags(c.want), Prior: tags(c.prior), Memory: decide.Memory{Wrote: tags("own").Digests()}}
		got := "left"
		switch d := change.Decide(tags(c.have)); {
		case d.Write && len(d.Overwritten) > 0:
			got = "overwritten"
		case d.Write && len(d.Lost) > 0:
			got = "lost"
		case d.Write:
			got = "written"
		case d.Stays > 0:
			got = "stays"
		}
		if got != c.fate {
			t.Errorf("%+v: the value is %s", c, got)
		}
	}
}

func TestEntry_tellsAnyTwoValuesApart(t *testing.T) {
	long := strings.Repeat("x", 100)
	entries := map[string]bool{"": true}
	for _, value := range []property.Value{
		property.NewPlainText("a"), property.NewPlainText("a "), property.NewPlainText("a\nb"), property.NewPlainText("a\nc"), property.NewPlainText("\n"),
		property.NewPlainText(long + "1"), property.NewPlainText(long + "2"),
		property.NewFormattedText([]property.Span{{Text: "a", Link: "https://example.com/1"}}), property.NewFormattedText([]property.Span{{Text: "a", Link: "https://example.com/2"}}),
	} {
		entry := decide.Change{Kind: property.RichTextKind}.Entry(value, property.Readable)
		if entries[entry] || len(entry) > 100 {
			t.Errorf("%v has the entry %q", value, entry)
		}
		entries[entry] = true
	}
	edited := decide.Change{Kind: property.RichTextKind, Memory: decide.Memory{Wrote: property.NewPlainText("hunter2").Digests()}}
	if entry := edited.Entry(property.NewPlainText("hunter2, rotate it"), property.Readable); strings.Contains(entry, "hunter2") {
		t.Errorf("an edit of Terraform's text is quoted: %s", entry)
	}
}
