package database

import (
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

func (e *tableEdit) allowsLoss() bool {
	return e.want.AllowDataLoss || e.want.awaits("allow_data_loss")
}

// loses records a change that destroys values: an error, or with allow_data_loss a warning.
func (e *tableEdit) loses(at problem.Location, summary, loss, otherwise string, problems *problem.List) {
	if e.allowsLoss() {
		problems.Warn(at, summary, loss+" This goes ahead because allow_data_loss is set")
	} else {
		problems.Fail(at, summary, loss+" To go ahead, set allow_data_loss = true. "+otherwise)
	}
}

func (e *tableEdit) reviewLoss(c *columnEdit, next notion.Column, problems *problem.List) {
	have, otherwise := e.have(c), "To keep them, add a column under another name."
	if e.renameDone(c) {
		otherwise += " Its renamed_from has had its effect already: to use that again, apply once without it."
	}
	switch {
	case c.id == "":
	case have.Type != next.Type && !columnspec.CanRetype(have.Type, next.Type):
		problems.Fail(c.at(), fmt.Sprintf("Column %q cannot change its type", c.key),
			fmt.Sprintf("Notion cannot turn a %s column into a %s column. Add a column under another name", have.Type, next.Type))
		return
	case have.Type != next.Type:
		e.loses(c.at(), fmt.Sprintf("Column %q would change from %s to %s", c.key, have.Type, next.Type),
			fmt.Sprintf("Its values may be lost in every row, whoever wrote them. If someone made it %s in Notion, set type = %[1]q to keep that.", have.Type), otherwise, problems)
	case c.target != "" && shapeOf(have) != shapeOf(next):
		e.loses(c.at(), fmt.Sprintf("Column %q would relate to another table", c.key),
			"Its links are lost in every row, whoever made them.", otherwise, problems)
	}
	if next.Choices() == nil {
		return
	}
	deleted, released := e.droppedOptions(c)
	if len(deleted) > 0 {
		effect := "Deleting an option takes it out of every row that has it."
		if next.Status != nil {
			effect = "Deleting a status gives every row that has it another status."
		}
		e.loses(c.at(), fmt.Sprintf("Column %q would lose the options %s", c.key, optionNames(deleted)),
			effect+" The API cannot rename one: do that in Notion, and then here.",
			`To leave it in Notion, set on_remove = "keep".`, problems)
	}
	if len(released) > 0 {
		problems.Warn(c.at(), fmt.Sprintf("Column %q keeps the options %s", c.key, optionNames(released)),
			"Terraform did not make them, so it only lets go of them. To be rid of them, delete them in Notion")
	}
}

func optionNames(options []notion.Option) string {
	names := make([]string, len(options))
	for i, option := range options {
		names[i] = option.Name
	}
	return property.QuoteAll(names)
}

func (e *tableEdit) reviewDrops(problems *problem.List) {
	at := problem.Location{Attribute: "columns"}
	for _, column := range e.deletes {
		loss := "Its values are lost in every row, whoever wrote them."
		if column.Relation != nil && column.Relation.Dual != nil {
			loss += fmt.Sprintf(" Terraform leaves its far side %q in the related table: delete that in Notion before using the name again.", column.Relation.Dual.Name)
		}
		e.loses(at, fmt.Sprintf("Column %q would be deleted", column.Name), loss,
			fmt.Sprintf(`To leave it in Notion, set on_remove = "keep". To rename it, give the new key renamed_from = %q.`, column.Name), problems)
	}
	if len(e.releases) > 0 && !e.want.KeepRemoved {
		problems.Warn(at, fmt.Sprintf("%s keeps the columns %s", e.prior.Name(), property.QuoteAll((&workspace.Schema{Columns: e.releases}).Names())),
			"Terraform did not make them, or someone has renamed or retyped them since, so it only lets go of them. To be rid of them, delete them in Notion")
	}
}

// reviewUnknowns names the columns whose values depend on what is not known yet, since the plan cannot show their loss.
func (e *tableEdit) reviewUnknowns(problems *problem.List) {
	var atRisk []string
	for _, column := range e.live.Columns {
		if e.mayLose(column) {
			atRisk = append(atRisk, column.Name)
		}
	}
	if len(atRisk) == 0 {
		return
	}
	outcome := "that apply fails, since allow_data_loss is not set"
	if e.allowsLoss() {
		outcome = "it goes ahead, because of allow_data_loss"
	}
	problems.Warn(problem.Location{Attribute: "columns"}, fmt.Sprintf("%s: the plan cannot tell what becomes of %s", e.prior.Name(), property.QuoteAll(atRisk)),
		fmt.Sprintf("Part of columns is not known until apply. If it turns out to delete a column or option, retype a column or point a relation elsewhere, %s. "+
			"To see that in a plan, first apply what it depends on, with -target", outcome))
}

func (e *tableEdit) mayLose(column notion.Column) bool {
	if c := e.holder(column.ID); c != nil {
		return c.want.Awaits("type") || (column.Relation != nil && c.target == "" && (c.want.Awaits("data_source_id") || c.want.Awaits("self"))) ||
			(c.want.Awaits("options") && len(e.record.Columns[c.id].MadeOptions) > 0 && !e.want.KeepRemoved)
	}
	return slices.ContainsFunc(e.prior.columnKeys(), func(key string) bool {
		return e.prior.ColumnIDs[key] == column.ID && (e.want.awaits("columns") || (e.dropsUnknown() && !e.want.KeepRemoved && e.madeAsIs(key, column)))
	})
}
