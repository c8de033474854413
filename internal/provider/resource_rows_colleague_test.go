package provider_test

import (
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestAccRows_anInitialColumnMayGetAnotherType(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name,Text,Site", "A,soon,https://example.com")
	config := s.fromFile(`initial = ["Text", "Site"]`)
	s.settle(config)
	s.ChangeColumns(s.table, `"Text":{"date":{}},"Site":{"files":{}}`)
	s.save("Name,Text,Site", "A,2031-03-04,", "B,2031-03-05,")
	s.settle(config)
	s.holds("A", cells{"Text": ""})
	s.holds("B", cells{"Text": "2031-03-05"})
}
