package database

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Check finds what is wrong with a configuration without asking Notion.
func Check(want Database) (problems problem.List) {
	invalid := func(at problem.Location, err error) { problems.FailOn(err, at, "Invalid "+at.String()) }
	for _, part := range want.texts() {
		if part.words != nil {
			invalid(problem.Location{Attribute: part.name}, property.RichTextKind.Check(property.NewPlainText(*part.words)))
		}
	}
	if want.Title != nil && *want.Title == "" {
		invalid(problem.Location{Attribute: "title"}, errors.New("it is empty, and Notion would put a title of its own in its place. Give it words, or leave title out"))
	}
	if want.TitleColumn != nil && strings.TrimSpace(*want.TitleColumn) == "" {
		invalid(atTitleColumn, errors.New("a column's name cannot be blank. Give it one, or leave title_column out"))
	}
	if want.Inline != nil && *want.Inline && slices.ContainsFunc(want.Pictures, func(cell workspace.Cell) bool { return cell.Kind == property.CoverKind && len(cell.Value) > 0 }) {
		problems.Warn(problem.Location{Attribute: "cover"}, "Notion may refuse a cover on an inline database", "Its documentation says that only a full page has one. Leave cover out, or set inline = false")
	}
	taken := map[string]string{}
	for _, key := range want.columnKeys() {
		spec := want.Columns[key]
		err := spec.Check()
		switch {
		case strings.TrimSpace(key) == "":
			err = errors.New("a column's name cannot be blank. Give it one")
		case want.TitleColumn != nil && key == *want.TitleColumn:
			err = errors.New("title_column has the same name, and the title column needs no entry here. Remove it, or give it another name")
		case spec.IsSelf() && spec.IsTwoWay() && want.names(*spec.SyncedName):
			err = errors.New("synced_name is the name of a column that is configured too, and Notion makes the far side itself. Remove that entry, or choose another synced_name")
		case spec.RenamedFrom != nil && (*spec.RenamedFrom == key || *spec.RenamedFrom == ""):
			err = errors.New("renamed_from must be the name that the column had before. Correct it, or remove it")
		}
		for _, claim := range exclusiveClaims(spec) {
			if earlier, twice := taken[claim[0]]; twice && err == nil {
				err = fmt.Errorf("%s %s", atColumn(earlier), claim[1])
			}
			taken[claim[0]] = key
		}
		invalid(atColumn(key), err)
		for _, doubt := range spec.Doubts() {
			problems.Warn(atColumn(key), "Notion may not keep "+atColumn(key).String()+" as it is written", doubt)
		}
	}
	if _, loop := want.depths(); loop != nil {
		invalid(atColumn(loop[0]), fmt.Errorf("its value depends on itself, by way of %s. Take one of those references out", property.QuoteAll(loop)))
	}
	return problems
}

// exclusiveClaims lists what only one column may have, each with what to say of a second.
func exclusiveClaims(spec columnspec.Column) (claims [][2]string) {
	if spec.Type == property.UniqueIDType {
		claims = append(claims, [2]string{"unique_id", "is a unique_id column too, and a table can have one at most. Remove one"})
	}
	if spec.RenamedFrom != nil {
		claims = append(claims, [2]string{"from " + *spec.RenamedFrom, "has the same renamed_from, and a column gets one new name. Remove one"})
	}
	if spec.IsTwoWay() && spec.DataSourceID != nil {
		claims = append(claims, [2]string{"far " + *spec.DataSourceID + *spec.SyncedName, "has the same synced_name in the same table. Give each its own"})
	}
	return claims
}

// depths says in which write each column goes: after all those that it reads. It returns a loop if there is one.
func (d Database) depths() (depths map[string]int, loop []string) {
	depths = map[string]int{}
	var visit func(key string, trail []string) int
	visit = func(key string, trail []string) int {
		spec, managed := d.Columns[key]
		if depth, done := depths[key]; done || !managed {
			return depth
		}
		if i := slices.Index(trail, key); i >= 0 {
			loop = slices.Clone(trail[i:])
			return 0
		}
		reads, depth := spec.Reads(), 0
		if spec.Relation != nil && spec.Property != nil && d.Columns[*spec.Relation].IsSelf() {
			reads = append(reads, *spec.Property)
		}
		for _, name := range reads {
			depth = max(depth, visit(name, append(trail, key))+1)
		}
		// Even one that reads nothing by name waits for the plain columns.
		if spec.Type == property.FormulaType {
			depth = max(depth, 1)
		}
		depths[key] = depth
		return depth
	}
	for _, key := range d.columnKeys() {
		visit(key, nil)
	}
	return depths, loop
}

func (d Database) names(column string) bool {
	_, configured := d.Columns[column]
	return configured || (d.TitleColumn != nil && *d.TitleColumn == column)
}
