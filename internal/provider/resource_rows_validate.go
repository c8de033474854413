package provider

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

// validate catches all that needs neither the table nor the file.
func (r *rowsResource) validate(config object, diags *diag.Diagnostics) {
	at := func(name string) problem.Location { return problem.Location{Attribute: name} }
	if both := config.set("source", "rows"); len(both) == 0 || (len(both) == 2 && config["source"].IsKnown() && config["rows"].IsKnown()) {
		diags.AddError("Set exactly one of source and rows", "source is the path of a CSV file, and rows is a map from each row's key to its cells.")
	}
	reportInvalid(diags, at("rows"), checkGrid(config["rows"]))
	checkText(config, "parent", checkID, diags)
	checkText(config, "template", func(text string) error { return checkTemplate(text, false) }, diags)
	checkText(config, "on_destroy", orKeep(trash), diags)
	checkText(config, "on_remove", orKeep(empty), diags)
	for _, name := range []string{"source", "icon_column", "cover_column"} {
		checkText(config, name, checkFilled, diags)
	}
	if key := config["key"]; key.IsKnown() && !key.IsNull() && (len(elementsOf(key)) == 0 || slices.ContainsFunc(elementsOf(key), tftypes.Value.IsNull)) {
		reportInvalid(diags, at("key"), errors.New("it is empty, or holds a null. Name at least one column, or leave key out to use the title"))
	}
	reportInvalid(diags, at("max_trashed"), checkCount(config, "max_trashed", 0))
	reportInvalid(diags, at("renamed_from"), checkRenames(objectOf(config["renamed_from"])))

	format := objectOf(config["format"])
	err := errors.Join(checkCount(format, "header_line", 1), checkCount(format, "last_line", 1))
	if errs := readFormat(format).Check(); err == nil && errs != nil {
		err = errs
	}
	reportInvalid(diags, at("format"), err)
}

func checkFilled(text string) error {
	if text == "" {
		return errors.New("it is empty. Give it a value, or set it to null")
	}
	return nil
}

func checkCount(fields object, name string, least int) error {
	if value := fields[name]; value.IsKnown() && !value.IsNull() && (!new(as[big.Float](value)).IsInt() || countOf(value) < least) {
		return fmt.Errorf("%s must be a whole number, and at least %d", name, least)
	}
	return nil
}

func checkRenames(renames object) error {
	taken := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(renames)) {
		old := renames.text(key)
		if other, twice := taken[old]; twice && old != "" {
			return fmt.Errorf("both %q and %q are renamed from %q, and a row can have one key. Remove one of them", other, key, old)
		}
		taken[old] = key
	}
	return nil
}

// checkGrid checks the shape of the rows attribute, whose type is left to the configuration.
func checkGrid(value tftypes.Value) error {
	isMap := func(value tftypes.Value) bool { return !value.IsKnown() || value.IsNull() || isKeyed(value) }
	if !isMap(value) {
		return errors.New("it must be a map from each row's key to its cells. For a list, write { for row in LIST : row.Name => row }. For a file, set source")
	}
	all := objectOf(value)
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if !isMap(all[key]) {
			return fmt.Errorf("the row %q must be a map from column to value, such as { Cost = 12 }", key)
		}
		for header, cell := range objectOf(all[key]) {
			if !cell.IsNull() && (isKeyed(cell) || slices.ContainsFunc(elementsOf(cell), isKeyed)) {
				return fmt.Errorf(`the row %q has an object in %q. Give text as a file would hold it, such as "2031-03-04 → 2031-03-06", or a number, a bool, a list or null`, key, header)
			}
		}
	}
	return nil
}
