package property_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func TestOptionsTakeTheColumnsSpelling(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.ChangeColumns(s.table, `"multi_select":{"multi_select":{"options":[{"name":"Cafe\u0301"}]}}`)
	s.readColumns(t)
	have := s.roundTrip(t, property.MultiSelectKind, property.NewOptions("CAFÉ", " Bar "))
	if have[0].String() != "Cafe\u0301" || have[1].String() != "Bar" || !slices.Equal(s.newOptions, []string{"Bar"}) {
		t.Errorf("read %+q, with the new options %q", have, s.newOptions)
	}
}

func TestMissingStatusListsTheOptions(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	_, err := s.write(property.StatusKind, property.NewOptions("Dome"))
	if err == nil || !strings.Contains(err.Error(), `Did you mean "Done"? Its options are "Not started", "In progress", "Done"`) {
		t.Errorf("got %v", err)
	}
}

func TestEmptyStatusIsTheDefault(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.roundTrip(t, property.StatusKind, property.NewOptions("Done"))
	if have := s.roundTrip(t, property.StatusKind, nil); len(have) != 1 || have[0].String() != "Not started" {
		t.Errorf("read %q", have)
	}
}
