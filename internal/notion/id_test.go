package notion

import (
	"errors"
	"regexp"
	"strings"
	"testing"
)

const (
	sampleID  = "1f3c5b7a-9d2e-4f60-8a1b-2c3d4e5f6a7b"
	sampleHex = "1f3c5b7a9d2e4f608a1b2c3d4e5f6a7b"
	otherHex  = "aaaabbbbccccddddeeeeffff00001111"
)

var idSpellings = []string{
	sampleID, sampleHex, strings.ToUpper(sampleID), " " + sampleHex + "\n",
	"https://www.notion.so/" + sampleHex,
	"https://www.notion.so/" + sampleID + "/",
	"https://www.notion.so/acme/Services-" + sampleHex + "?pvs=4",
	"https://www.notion.so/Cafe-deadbeef-2024-" + sampleHex,
	"https://www.notion.so/Caf%C3%A9-" + sampleHex,
	"https://www.notion.so/Copy-of-" + otherHex + "-" + sampleHex,
	"https://www.notion.so/acme/" + sampleHex + "?v=" + otherHex,
	"https://www.notion.so/acme/" + otherHex + "?v=" + otherHex + "&p=" + sampleHex + "&pm=s",
	"https://www.notion.so/Services-" + otherHex + "?p=" + sampleID,
	"https://www.notion.so/Services-" + sampleHex + "?p=#" + otherHex,
	"https://app.notion.com/p/" + sampleHex,
	"https://app.notion.com/p/acme/Services-" + sampleHex + "?source=copy_link",
	"https://acme.notion.site/Services-" + sampleHex,
	"acme.notion.site/Services-" + sampleHex,
	"notion://www.notion.so/Services-" + sampleHex,
	"collection://" + sampleID,
	"Services-" + sampleHex,
	"https://www.notion.so/Plans,-goals;-more-" + sampleHex + "?x=a,b",
	"https://www.notion.so/" + sampleHex + "?from=https://www.notion.so/" + otherHex,
}

var notIDs = []string{
	"", "Services", sampleHex[1:], sampleHex + "0", "g" + sampleHex[1:],
	"https://www.notion.so/", "https://acme.notion.site/services",
	"https://www.notion.so/acme?v=" + sampleHex,
	"https://www.notion.so/acme#" + sampleHex,
	"view://" + sampleID,
	"https://www.notion.so/" + otherHex + "?p=" + sampleHex[:20],
}

func TestParseID(t *testing.T) {
	for _, text := range idSpellings {
		if id, err := ParseID(text); id != sampleID || err != nil {
			t.Errorf("%q: got %q, %v", text, id, err)
		}
	}
	for _, text := range notIDs {
		if id, err := ParseID(text); id != "" || err == nil || !strings.Contains(err.Error(), "Copy link") {
			t.Errorf("%q: got %q, %v", text, id, err)
		}
	}
}

func TestParseIDRefusesTwo(t *testing.T) {
	spellings := []string{sampleID, sampleHex, "https://www.notion.so/A-" + sampleHex, "https://app.notion.com/p/" + sampleHex + "?v=" + otherHex}
	texts := []string{spellings[2] + spellings[3]}
	for _, first := range spellings {
		for _, second := range spellings {
			for _, between := range []string{",", ", ", " ", "\n", ";", "|"} {
				texts = append(texts, first+between+second)
			}
		}
	}
	for _, text := range texts {
		if id, err := ParseID(text); id != "" || !errors.Is(err, errSeveralIDs) {
			t.Errorf("%q: got %q, %v", text, id, err)
		}
	}
}

func FuzzParseID(f *testing.F) {
	for _, text := range append(notIDs, idSpellings...) {
		f.Add(text)
	}
	canonical := regexp.MustCompile(`^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$`)
	f.Fuzz(func(t *testing.T, text string) {
		id, err := ParseID(text)
		if (err == nil) != canonical.MatchString(string(id)) {
			t.Fatalf("got %q, %v", id, err)
		}
		if err != nil {
			return
		}
		digits := strings.ReplaceAll(string(id), "-", "")
		if !strings.Contains(text, "%") && !strings.Contains(strings.ReplaceAll(strings.ToLower(text), "-", ""), digits) {
			t.Errorf("%s is not in the text", id)
		}
		for _, spelling := range []string{string(id), strings.ToUpper(digits), id.URL()} {
			if again, _ := ParseID(spelling); again != id {
				t.Errorf("%s reads as %q", spelling, again)
			}
		}
	})
}

func TestColumnIDHasTwoSpellings(t *testing.T) {
	for _, c := range []struct {
		id   ColumnID
		text string
		want bool
	}{
		{"%3AJ%7B%3A", "%3AJ%7B%3A", true}, {"%3AJ%7B%3A", ":J{:", true}, {"%3AJ%7B%3A", "%3aJ%7b%3a", true},
		{"%2541a", "%41a", true}, {"%2541a", "Aa", false}, {"abcd", "ABCD", false}, {"", "", false},
	} {
		if got := c.id.Is(c.text); got != c.want {
			t.Errorf("%q is %q: %t", c.id, c.text, got)
		}
	}
}
