package database

import (
	"reflect"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

// checkAnswer names what Notion answered with success, and does not hold. settings is its reply to the last write of them.
func (e *tableEdit) checkAnswer(written Database, settings *notion.Database) (problems problem.List) {
	var ignored []string
	if held, err := followSettings(written, e.record, settings); err == nil {
		for i, text := range written.texts() {
			if due(e.prior.texts()[i].words, text.words, held.texts()[i].words) {
				ignored = append(ignored, text.name)
			}
		}
		if due(e.prior.Inline, written.Inline, held.Inline) {
			ignored = append(ignored, "inline")
		}
		if due(e.prior.Locked, written.Locked, held.Locked) {
			ignored = append(ignored, "locked")
		}
		for _, cell := range changedPictures(e.prior, written) {
			if held.lacks(cell) {
				ignored = append(ignored, cell.Kind.Name)
			}
		}
		if written.Parent != e.prior.Parent && held.Parent != written.Parent {
			ignored = append(ignored, "parent")
		}
	}
	held := Snapshot{written, e.record.clone()}
	held.followColumns(e.live)
	if due(e.prior.TitleColumn, written.TitleColumn, held.Database.TitleColumn) {
		ignored = append(ignored, atTitleColumn.String())
	}
	for _, c := range e.columns {
		if (c.touched || e.prior.ColumnIDs[c.key] != c.id) && !reflect.DeepEqual(held.Database.Columns[c.key], c.want) {
			ignored = append(ignored, c.at().String())
		}
	}
	if len(ignored) > 0 {
		problems.Warn(problem.Location{}, written.Name()+": Notion did not take "+strings.Join(ignored, ", "),
			"It answered with success, but does not hold what was sent. The next plan shows the difference. If that stays, configure what Notion holds, or leave the setting out")
	}
	return problems
}
