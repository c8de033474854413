package provider

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// validateRow catches all that needs no schema.
func validateRow(config object) (diags diag.Diagnostics) {
	named := map[string]problem.Location{}
	page := readRow(config, func(cell workspace.Cell, err error) {
		if err == nil {
			err = cell.Kind.Check(cell.Value)
		}
		if earlier, twice := named[cell.Key]; twice && cell.Kind.Fixed == "" {
			err = fmt.Errorf("the column is named twice, here and in %s. Keep the one that fits its type", earlier)
		} else if cell.Kind.Fixed == "" {
			named[cell.Key] = cell.Location()
		}
		reportInvalid(&diags, cell.Location(), err)
	})
	if page.Markdown != nil {
		reportInvalid(&diags, problem.Location{Attribute: "markdown"}, row.CheckMarkdown(*page.Markdown))
	}
	checkText(config, "parent", workspace.CheckParent, &diags)
	checkText(config, "page_id", checkID, &diags)
	checkText(config, "on_destroy", orKeep(trash), &diags)
	checkText(config, "on_remove", orKeep(empty), &diags)
	return diags
}

func checkText(config object, name string, check func(string) error, diags *diag.Diagnostics) {
	if config.has(name) && config[name].IsKnown() {
		reportInvalid(diags, problem.Location{Attribute: name}, check(config.text(name)))
	}
}

func checkID(text string) error {
	_, err := notion.ParseID(text)
	return err
}

func orKeep(usual string) func(string) error {
	return func(text string) error {
		if text != usual && text != keep {
			return fmt.Errorf("it must be %q or %q", usual, keep)
		}
		return nil
	}
}
