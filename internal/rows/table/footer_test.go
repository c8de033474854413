package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

const aboveFooter = "Name,Seats,Summary\nA,10,a\nB,20,b\n"

func TestTheAdviceEndsTheTableAboveTheWholeFooter(t *testing.T) {
	for footer, refused := range map[string]bool{
		"Total,30,\nAverage,15,\n":                          true,
		"Total,30,\nAverage seats,15,\nMax,20,\n":           true,
		"Subtotal,30,\nVAT,6,\nTotal,36,\n":                 true,
		"Subtotal,30,\nShipping,free,\nTip,2,\nTotal,32,\n": true,
		"Average,15,\n,,\nSource: finance,,\n":              true,
		",,\nPrepared by,,Bob\n":                            true,
		",,\nPrepared by:,,Bob\n":                           true,
		",,\nCount:,2,\nStand:,Mai,Bob\n":                   true,
		",,\nTotal rows:,2,\n":                              true,
		"Average,15,\n":                                     false,
		"Average,15,\nTotal,30,\n":                          false,
		"Author:,,Bob\n":                                    false,
	} {
		got, errs := read(t, aboveFooter+footer, table.Settings{})
		var said string
		switch {
		case errs != nil && errs.Count == 1:
			said = errs.Error()
		case errs == nil:
			said = fmt.Sprint(got.Warnings)
		}
		if (errs != nil) != refused || !strings.Contains(said, "Set last_line = 3 to end") {
			t.Errorf("%q: got %q, %v", footer, said, errs)
		}
		if got, errs := read(t, aboveFooter+footer, format(table.Format{LastLine: 3})); errs != nil || len(got.Rows) != 2 || got.Warnings != nil {
			t.Errorf("%q with last_line: got %+v, %v", footer, got, errs)
		}
	}
}

func TestRowsBelowLastLineAreWarnedOf(t *testing.T) {
	for _, data := range []string{
		aboveFooter + "Max,5,\n",
		aboveFooter + "Mean Girls,5,\n",
		aboveFooter + ",,\nC,5,\n",
		aboveFooter + "Total,30,\nC,5,\n",
		aboveFooter + "Subtotal,30,\nC,5,\nSubtotal,5,\nTotal,35,\n",
		aboveFooter + "Gold total,30,\nC,5,\nSilver total,5,\n",
		"Name,Seats,Summary\nA:,10,a\nB:,20,b\nC:,5,c\n",
	} {
		if got, errs := read(t, data, format(table.Format{LastLine: 3})); errs != nil || !strings.Contains(fmt.Sprint(got.Warnings), "looks like a row") {
			t.Errorf("%q: got %+v, %v", data, got, errs)
		}
	}
}

func TestLastRowsThatAreNoFooter(t *testing.T) {
	for _, data := range []string{aboveFooter + "Max,5,\n", aboveFooter + ",,\nRe: costs,5,\n", aboveFooter + "Total Recall,5,\n", "Name,Summary\nCity:,Ort:\nZip:,PLZ:\n,\nAge:,Alter:\n"} {
		if got, errs := read(t, data, table.Settings{}); errs != nil || len(got.Rows) != 3 || got.Warnings != nil {
			t.Errorf("%q: got %+v, %v", data, got, errs)
		}
	}
}
