package workspace

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// RowSearch selects rows of one table.
type RowSearch struct {
	Parent string
	// Where maps a column's name or ID to a value, or to "" for an empty cell.
	Where map[string]string
	// Filter and Sorts are in Notion's own JSON.
	Filter, Sorts json.RawMessage
	// Limit is 0 for every row.
	Limit    int
	WithBody bool
}

// FoundRows is the result of a RowSearch.
type FoundRows struct {
	DataSourceID notion.ID
	Pages        []FoundPage
	// HasMore reports that the limit left rows out.
	HasMore bool
}

// LookUpRows runs a query of its own. It gives every match up to the limit, or fails.
func (w *Workspace) LookUpRows(ctx context.Context, search RowSearch) (found FoundRows, problems Problems) {
	const summary = "Cannot list the rows"
	if w.Offline() {
		problems.failOn(ErrOffline, Location{}, summary)
		return found, problems
	}
	table, err := w.findTableToSearch(ctx, search.Parent)
	if problems.failOn(err, atParent, summary) {
		return found, problems
	}
	conditions, problems := w.whereFilters(ctx, table, search.Where)
	if problems.Failed() {
		return found, problems
	}
	query := notion.Query{Filter: notion.AllOf(append(conditions, search.Filter)...), Sorts: search.Sorts}
	rows, hasMore, err := w.queryUpTo(ctx, table, query, search.Limit)
	if err != nil {
		at, detail := search.explain(err)
		problems.fail(at, summary, detail)
		return found, problems
	}
	found = FoundRows{DataSourceID: table, HasMore: hasMore, Pages: make([]FoundPage, len(rows))}
	for i, row := range rows {
		if found.Pages[i], err = w.readFound(ctx, row, search.WithBody, &problems); problems.failOn(err, Location{}, fmt.Sprintf("Cannot read row %s", row.ID)) {
			return FoundRows{}, problems
		}
	}
	return found, problems
}

func (w *Workspace) findTableToSearch(ctx context.Context, parent string) (notion.ID, error) {
	found, err := w.findParent(ctx, parent)
	switch {
	case err != nil:
		return "", err
	case found.DataSourceID == "":
		return "", errors.New("parent is a page, and only a database has rows. Use the database's own link: open it as a full page, then choose Share and Copy link")
	case found.inTrash:
		return "", errors.New("the database is in the Trash, where Notion does not list rows. Restore it, or name another parent")
	}
	return found.DataSourceID, nil
}

func (w *Workspace) whereFilters(ctx context.Context, table notion.ID, where map[string]string) (filters []json.RawMessage, problems Problems) {
	if len(where) == 0 {
		return nil, nil
	}
	if schema, err := w.liveSchema(ctx, table); err == nil {
		if filters, problems = w.matchColumns(ctx, schema, where); !problems.Failed() {
			return filters, problems
		}
	}
	// Rows written since the run read the schema may have made the option that is missing.
	schema, err := w.currentSchema(ctx, table)
	if problems.failOn(err, atParent, "Cannot read the table's columns") {
		return nil, problems
	}
	return w.matchColumns(ctx, schema, where)
}

func (w *Workspace) matchColumns(ctx context.Context, schema *Schema, where map[string]string) (filters []json.RawMessage, problems Problems) {
	for _, key := range slices.Sorted(maps.Keys(where)) {
		at := Location{Attribute: "where", Key: key}
		column, ok := schema.Find(key)
		if !ok {
			problems.fail(at, fmt.Sprintf("No column %q", key), explainMissingColumn(key, schema, Record{}))
			continue
		}
		filter, err := property.Matching(column, where[key], resolver{ctx: ctx, workspace: w})
		problems.failOn(err, at, "Invalid "+at.String())
		filters = append(filters, filter)
	}
	return filters, problems
}

func (w *Workspace) queryUpTo(ctx context.Context, table notion.ID, query notion.Query, limit int) (rows []*notion.Page, hasMore bool, err error) {
	const largestPage = 100
	query.PageSize = min(limit, largestPage)
	scan := w.client.Scan(table, query)
	enough := func() bool { return limit > 0 && len(rows) >= limit }
	for !scan.Done() && !enough() {
		next, err := scan.Next(ctx)
		// The cap does no harm if it falls after the last row that is wanted.
		if rows = append(rows, next...); err != nil && (!enough() || !errors.Is(err, notion.ErrResultCap)) {
			return nil, false, err
		}
	}
	if hasMore = !scan.Done(); enough() {
		rows, hasMore = rows[:limit], hasMore || len(rows) > limit
	}
	if query.Sorts == nil {
		// Notion promises no order within a minute, and a list that shuffles would change every plan.
		slices.SortFunc(rows, func(a, b *notion.Page) int {
			return cmp.Or(a.CreatedTime.Compare(b.CreatedTime), cmp.Compare(a.ID, b.ID))
		})
	}
	return rows, hasMore, nil
}

func (s RowSearch) explain(err error) (at Location, detail string) {
	atFilter, atSorts := Location{Attribute: "filter"}, Location{Attribute: "sorts"}
	switch capped := errors.Is(err, notion.ErrResultCap); {
	case capped && s.Sorts != nil:
		return atSorts, err.Error() + " in this order. Remove sorts, which lets every row be read, or set limit, or match fewer rows with where or filter"
	case capped:
		return atParent, err.Error() + ", since they were all made in one minute. Set limit, or match fewer rows with where or filter"
	case !notion.IsInvalid(err):
		return atParent, err.Error()
	case s.Filter != nil && s.Sorts != nil:
		return atFilter, fmt.Sprintf("Notion refused filter or sorts. %s\n\n%s", filterHelp, err)
	case s.Filter != nil:
		return atFilter, fmt.Sprintf("Notion refused filter. %s\n\n%s", filterHelp, err)
	case s.Sorts != nil:
		return atSorts, fmt.Sprintf("Notion refused sorts. Each needs a direction, and a property or a timestamp.\n\n%s", err)
	}
	return atParent, err.Error()
}

const filterHelp = `See https://developers.notion.com/reference/filter-data-source-entries. Notion nests "and" and "or" two deep at most, ` +
	`and an outer "or" is put inside an "and" when where is set too, or when over 10,000 rows match.`
