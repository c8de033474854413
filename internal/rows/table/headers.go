package table

import (
	"fmt"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// names finds what a name stands for: the same name or, failing that, those that differ in case and spacing.
type names map[string][]string

func namesOf(all []string) names {
	index := names{}
	for _, name := range all {
		key := property.NearKey(name)
		index[key] = append(index[key], name)
	}
	return index
}

func (n names) find(name string) []string {
	near := n[property.NearKey(name)]
	if at := slices.IndexFunc(near, func(other string) bool { return property.SameName(name, other) }); at >= 0 {
		return near[at : at+1]
	}
	return near
}

// headers matches the data's headers with the table's columns.
type headers struct {
	settings    Settings
	columns     []notion.Column
	columnNames []string
	byName      names
}

func newHeaders(settings Settings, columns []notion.Column) *headers {
	h := &headers{settings: settings, columns: columns}
	for _, column := range columns {
		h.columnNames = append(h.columnNames, column.Name)
	}
	h.byName = namesOf(h.columnNames)
	return h
}

// configured lists the headers that the settings name.
func (h *headers) configured() []string {
	all := slices.Sorted(maps.Keys(h.settings.Columns))
	for _, picture := range []string{h.settings.IconColumn, h.settings.CoverColumn} {
		if picture != "" {
			all = append(all, picture)
		}
	}
	return all
}

// recogniser tells a header from a title or a value.
func (h *headers) recogniser() func(string) bool {
	known := namesOf(slices.Concat(h.columnNames, h.configured(), h.settings.Key))
	return func(cell string) bool {
		const longest = 2000
		return len(cell) <= longest && known[property.NearKey(cell)] != nil
	}
}

// column finds one by its name or, failing that, by its ID.
func (h *headers) column(name string) (notion.Column, *Problem) {
	found := h.byName.find(name)
	if len(found) > 1 {
		return notion.Column{}, &Problem{Cause: fmt.Sprintf("%s fits several columns: %s", quote(name), property.QuoteAll(found)), WayOut: "Spell it exactly as one of them"}
	}
	at := slices.IndexFunc(h.columns, func(column notion.Column) bool {
		if len(found) == 1 {
			return column.Name == found[0]
		}
		// A table that is only planned has no IDs yet.
		return column.ID.Is(name) || name == string(notion.TitleID) && property.TitleKind.Fits(column)
	})
	if at < 0 {
		return notion.Column{}, &Problem{Cause: "the table has no column " + quote(name), WayOut: suggestion(name, h.columnNames)}
	}
	return h.columns[at], nil
}

func suggestion(name string, candidates []string) string {
	if nearest := property.Suggest(name, candidates); nearest != "" {
		return nearest[1:] + " Correct it"
	}
	return "Use one of " + property.QuoteAll(candidates[:min(len(candidates), 30)])
}

// match returns the column of each header, with a nil Kind for one that is skipped or wrong.
// A setting names its very header if there is one, and else those that differ in case and spacing.
func (h *headers) match(all []string, report func(header string, problem Problem)) []Column {
	settingOf, present := map[string]string{}, namesOf(all)
	for _, name := range h.configured() {
		for _, header := range present.find(name) {
			if _, taken := settingOf[header]; !taken || header == name {
				settingOf[header] = name
			}
		}
	}
	matched := make([]Column, len(all))
	for i, header := range all {
		setting, configured := settingOf[header]
		var problem *Problem
		switch target := h.settings.Columns[setting]; {
		case configured && setting != "" && setting == h.settings.IconColumn:
			matched[i] = picture(setting, property.IconKind)
		case configured && setting != "" && setting == h.settings.CoverColumn:
			matched[i] = picture(setting, property.CoverKind)
		case configured && target == nil:
		case configured:
			if matched[i], problem = h.writable(*target); problem != nil {
				problem.Cause = fmt.Sprintf("columns maps this header to %s, but %s", quote(*target), problem.Cause)
			}
		case property.NearKey(header) == "":
			problem = &Problem{Cause: "there are values under no header", WayOut: `Give their column a header, or skip it with columns = { "" = null }`}
		default:
			if matched[i], problem = h.writable(header); problem != nil {
				problem.WayOut += fmt.Sprintf(", or map the header in columns. To skip it, set columns = { %s = null }", quote(header))
			}
		}
		if problem != nil {
			report(header, *problem)
		}
	}
	return matched
}

// writable gives no Kind to a column that Notion works out, or whose type is not known.
func (h *headers) writable(name string) (Column, *Problem) {
	column, problem := h.column(name)
	return Column{column, property.ForColumn(column.Type)}, problem
}

func picture(header string, kind *property.Kind) Column {
	return Column{notion.Column{ID: kind.Fixed, Name: header, Type: string(kind.Fixed)}, kind}
}

// checkSettings finds the settings that contradict each other.
func (h *headers) checkSettings(found *problems) {
	if icon := h.settings.IconColumn; icon != "" && icon == h.settings.CoverColumn {
		found.fail(Problem{Cause: "icon_column and cover_column name the same header", WayOut: "Give each a column of its own"})
	}
}

// checkPresent finds the settings that would do nothing, as after a slip in a header's name.
func (h *headers) checkPresent(all []string, found *problems) {
	present := namesOf(all)
	for _, name := range h.configured() {
		setting := "columns"
		switch target, mapped := h.settings.Columns[name]; {
		case present.find(name) != nil, mapped && target == nil:
			continue
		case name == h.settings.IconColumn:
			setting = "icon_column"
		case name == h.settings.CoverColumn:
			setting = "cover_column"
		}
		found.fail(Problem{Cause: fmt.Sprintf("%s names the header %s, which the file lacks", setting, quote(name)), WayOut: suggestion(name, all)})
	}
}

// keyColumns returns the columns that the key names.
func (h *headers) keyColumns(found *problems) (key []Column) {
	for _, name := range h.settings.Key {
		column, problem := h.writable(name)
		if target := h.settings.Columns[name]; problem != nil && target != nil {
			column, problem = h.writable(*target)
		}
		switch {
		case problem != nil:
			found.fail(Problem{Cause: "key cannot be used: " + problem.Cause, WayOut: problem.WayOut})
		case column.Kind == nil:
			found.fail(Problem{Cause: fmt.Sprintf("key names %q, a %s column, which cannot be written", column.Name, column.Type), WayOut: "Choose columns that the data fills"})
		case slices.ContainsFunc(key, column.is):
			found.fail(Problem{Cause: fmt.Sprintf("key names %q twice", column.Name), WayOut: "Remove one"})
		default:
			key = append(key, column)
		}
	}
	if len(h.settings.Key) > 0 {
		return key
	}
	if at := slices.IndexFunc(h.columns, property.TitleKind.Fits); at >= 0 {
		return []Column{{h.columns[at], property.TitleKind}}
	}
	found.fail(Problem{Cause: "the table has no title column to identify a row by", WayOut: "Set key"})
	return nil
}

// is goes by the name, which is also what the rows attribute keys a cell by.
func (c Column) is(other Column) bool { return c.Name == other.Name }
