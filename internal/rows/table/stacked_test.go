package table_test

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

func TestASecondTableIsRefused(t *testing.T) {
	const first = "Name,Summary,Tier\nA,Takes cards,Gold\n"
	advice := regexp.MustCompile(`last_line = (\d+) to read the first`)
	for data, want := range map[string]string{
		first + "Name,Tier,Summary\nB,Silver,\"Books, old\"\n":      "line 3: this line looks like a second header",
		first + "tier,\"\uFEFFNAME\",Summary\nSilver,B,Books\n":     "line 3: this line looks like a second header",
		first + "Name,Site,Mine\nB,b.example,x\n":                   "line 3: this line looks like a second header",
		first + "\nName,Lead,Budget\nB,Ann,5\n":                     "line 4: this line looks like a second header",
		first + ",,\nSite,Seats,\nb.example,5,\n":                   "line 4: this line looks like a second header",
		first + "\nOld ones,,\nName,Tier,Summary\nB,Silver,Books\n": "line 5: this line looks like a second header",
		"Name,Seats\nA,1\n\nName,Seats,Tier\nB,2,Gold\n":            "line 1: this line and line 4 both look like headers",
	} {
		_, errs := read(t, data, table.Settings{})
		if errs == nil || errs.Count != 1 || !strings.Contains(errs.Error(), want) {
			t.Errorf("%q: got %v, want one error that says %q", data, errs, want)
			continue
		}
		lastLine, _ := strconv.Atoi(advice.FindStringSubmatch(errs.Error())[1])
		if got, errs := read(t, data, format(table.Format{LastLine: lastLine})); errs != nil || len(got.Rows) != 1 || got.Warnings != nil {
			t.Errorf("%q with last_line = %d: got %+v, %v", data, lastLine, got, errs)
		}
	}
	if _, errs := read(t, first+"Name,Tier,Summary\nB,Silver,Books\n", format(table.Format{LastLine: 4})); errs == nil {
		t.Error("last_line made a row of the file's own headers")
	}
}

func TestARowMayNameColumns(t *testing.T) {
	for _, c := range []struct {
		row      string
		lastLine int
		warned   bool
	}{
		{"Seats,Site,Gold", 0, false},
		{"B,Name,Gold", 0, false},
		{"\nSeats,How many,Gold", 0, false},
		{"Name,What it is called,Gold", 0, true},
		{"Name,What it is called,Gold", 3, false},
		{"Name,Site,Gold", 3, true},
	} {
		got, errs := read(t, "Name,Summary,Tier\nA,a,Gold\n"+c.row, format(table.Format{LastLine: c.lastLine}))
		if errs != nil || len(got.Rows) != 2 || strings.Contains(fmt.Sprint(got.Warnings), "line 3: this line is read as a row") != c.warned {
			t.Errorf("%+v: got %+v, %v", c, got, errs)
		}
	}
}
