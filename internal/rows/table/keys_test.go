package table_test

import (
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

func TestKeysThatJoinToTheSameText(t *testing.T) {
	settings := table.Settings{Key: []string{"Name", "Summary"}}
	for data, key := range map[string][]string{
		"Name,Summary,Seats\na / b,c,1\na,b / c,2\n": {"Summary", "Name"},
		"Name,Summary,Seats\na / a,a,1\na,a / a,2\n": {"Name", "Summary", "Seats"},
	} {
		_, errs := read(t, data, settings)
		if errs == nil || !strings.Contains(errs.Error(), `joined by " / "`) || !strings.Contains(errs.Error(), `key = ["`+strings.Join(key, `", "`)+`"]`) {
			t.Errorf("%q: got %v, want the advice %q", data, errs, key)
		}
		if _, errs := read(t, data, table.Settings{Key: key}); errs != nil {
			t.Errorf("%q with the advice: %v", data, errs)
		}
	}
	rows := inputs{"one": {"Name": text("a / b"), "Summary": text("c")}, "two": {"Name": text("a"), "Summary": text("b / c")}}
	if _, errs := table.ReadRows(rows, ".", settings, columns); errs != nil {
		t.Errorf("rows that have keys of their own: %v", errs)
	}
}

func TestFilesAreNeverAdvisedAsAKey(t *testing.T) {
	_, errs := read(t, "Name,Docs,Seats\nA,https://example.com/a,1\nA,https://example.com/b,2\n", table.Settings{})
	if errs == nil || !strings.Contains(errs.Error(), `key = ["Name", "Seats"]`) {
		t.Errorf("got %v", errs)
	}
}
