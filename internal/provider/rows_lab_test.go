package provider_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// sheet is a story about notion_rows.all, whose file lies outside Terraform's folder so that any checkout finds it.
type sheet struct {
	*story
	files *cli
}

func newSheet(t *testing.T, options notionmock.Options) *sheet {
	s := &sheet{story: newStory(t, options)}
	s.files = s.cli()
	s.locals["dir"] = filepath.ToSlash(s.files.dir)
	return s
}

func (s *sheet) save(lines ...string) {
	s.t.Helper()
	s.files.write("rows.csv", strings.Join(lines, "\n")+"\n")
}

// fromFile is the configuration of a table that is loaded from the saved file.
func (s *sheet) fromFile(arguments ...string) string {
	return s.fromMap("null", append(arguments, `source = "${local.dir}/rows.csv"`)...)
}

func (s *sheet) fromMap(rows string, arguments ...string) string {
	return s.config("resource \"notion_rows\" \"all\" {\n parent = local.table\n rows = %s\n%s\n}\n", rows, strings.Join(arguments, "\n"))
}

func (s *sheet) holds(title string, want cells) {
	s.t.Helper()
	s.mustHold(s.id(title), want)
}

func (s *sheet) isTrashed(id string, want bool) {
	s.t.Helper()
	s.mustHold(id, cells{"@in_trash": fmt.Sprint(want)})
}

// sends checks the requests since the log was last emptied, and empties it.
func (s *sheet) sends(pattern string, want int) {
	s.t.Helper()
	if err := s.sent(pattern, want)(nil); err != nil {
		s.t.Error(err)
	}
	s.Forget()
}

func (s *sheet) writes(want int) {
	s.t.Helper()
	s.sends(notiontest.Writes, want)
}

// costs gives the lines of a file with so many rows.
func costs(rows int) []string {
	lines := []string{"Name,Cost"}
	for i := range rows {
		lines = append(lines, fmt.Sprintf("Row %03d,%d", i, i))
	}
	return lines
}

// holdsCosts checks that each row of costs is there exactly once, and no other.
func (s *sheet) holdsCosts(rows int) {
	s.t.Helper()
	held := map[string]string{}
	for _, row := range s.Rows(s.table) {
		held[row.Title] += row.Cells["Cost"] + ";"
	}
	for i := range rows {
		if title := fmt.Sprintf("Row %03d", i); held[title] != fmt.Sprint(i, ";") {
			s.t.Errorf("the rows titled %q hold the costs %q, want one of %d", title, held[title], i)
		}
	}
	if len(held) != rows {
		s.t.Errorf("the table has %d titles, want %d", len(held), rows)
	}
}

func (s *sheet) relateToItself(twoWay bool) {
	kind := "single_property"
	if twoWay {
		kind = "dual_property"
	}
	s.ChangeColumns(s.table, fmt.Sprintf(`"Needs":{"relation":{"data_source_id":%q,%q:{}}}`, s.table.ID, kind))
}
