package provider

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// validate catches all that needs no schema.
func (r *rowResource) validate(config object, diags *diag.Diagnostics) {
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
		reportInvalid(diags, cell.Location(), err)
		reportDoubts(diags, cell.Location(), cell.Kind.Doubts(cell.Value)...)
	})
	numbers := objectOf(objectOf(config["properties"])[property.NumberKind.Name])
	for _, key := range slices.Sorted(maps.Keys(numbers)) {
		reportDoubts(diags, problem.Location{Type: property.NumberKind.Name, Key: key}, property.NumberDoubt(new(as[big.Float](numbers[key]))))
	}
	if page.Markdown != nil {
		validateBody(*page.Markdown, diags)
	}
	checkText(config, "parent", workspace.CheckParent, diags)
	checkText(config, "template", func(text string) error { return checkTemplate(text, page.Markdown != nil) }, diags)
	checkText(config, "page_id", checkID, diags)
	checkText(config, "on_destroy", orKeep(trash), diags)
	checkText(config, "on_remove", orKeep(empty), diags)
	if r.run != nil {
		r.run.Rows.NoteConfigured(page)
	}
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

func checkTemplate(text string, hasBody bool) error {
	switch {
	case strings.TrimSpace(text) == "":
		return fmt.Errorf("it is blank. Give %q, a template's name, or a page's ID or link. For no template, set it to null", row.DefaultTemplate)
	case hasBody:
		return errors.New("a template brings its own body, so it cannot be set beside markdown. Remove one of the two")
	}
	return nil
}

func orKeep(usual string) func(string) error {
	return func(text string) error {
		if text != usual && text != keep {
			return fmt.Errorf("it must be %q or %q", usual, keep)
		}
		return nil
	}
}

// validateBody gives one error and one warning at most, each with its lines.
func validateBody(markdown string, diags *diag.Diagnostics) {
	const mostListed = 10
	lines := map[bool][]string{}
	for _, finding := range body.Check(markdown) {
		if finding.Line > 0 {
			finding.Detail = fmt.Sprintf("Line %d: %s", finding.Line, finding.Detail)
		}
		lines[finding.Refused] = append(lines[finding.Refused], finding.Detail)
	}
	list := func(all []string) string {
		if len(all) > mostListed {
			all = append(all[:mostListed], fmt.Sprintf("There are %d more", len(all)-mostListed))
		}
		return strings.Join(all, "\n\n")
	}
	at := problem.Location{Attribute: "markdown"}
	if reportDoubts(diags, at, list(lines[false])); len(lines[true]) > 0 {
		reportInvalid(diags, at, errors.New(list(lines[true])))
	}
}
