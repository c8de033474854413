package lookup

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// largestPage is the most results that Notion gives for one request.
const largestPage = 100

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

// Rows is the result of a RowSearch.
type Rows struct {
	DataSourceID notion.ID
	Pages        []Page
	// HasMore reports that the limit left rows out.
	HasMore bool
}

// Rows runs a query of its own. It gives every match up to the limit, or fails.
func (f *Finder) Rows(ctx context.Context, search RowSearch) (found Rows, problems problem.List) {
	var rows []*notion.Page
	if found, problems = f.scan(ctx, search, func(row *notion.Page) bool { rows = append(rows, row); return true }); problems.Failed() {
		return Rows{}, problems
	}
	if search.Sorts == nil {
		// Notion promises no order within a minute, and a list that shuffles would change every plan.
		slices.SortFunc(rows, func(a, b *notion.Page) int {
			return cmp.Or(a.CreatedTime.Compare(b.CreatedTime), cmp.Compare(a.ID, b.ID))
		})
	}
	found.Pages = make([]Page, len(rows))
	for i, row := range rows {
		var err error
		if found.Pages[i], err = f.readFound(ctx, row, search.WithBody, &problems); problems.FailOn(err, problem.Location{}, fmt.Sprintf("Cannot read row %s", row.ID)) {
			return Rows{}, problems
		}
	}
	return found, problems
}

// EachRow passes on the rows that Rows would give as they arrive, until yield says to stop.
func (f *Finder) EachRow(ctx context.Context, search RowSearch, yield func(*workspace.Page) bool) problem.List {
	var err error
	_, problems := f.scan(ctx, search, func(row *notion.Page) bool {
		if row.Properties == nil {
			err = workspace.ErrPartialPage
		}
		return err == nil && yield(workspace.NewPage(row, time.Time{}))
	})
	problems.FailOn(err, problem.Location{}, cannotListRows)
	return problems
}

const cannotListRows = "Cannot list the rows"

// scan gives the pages to yield, and the rest of the result to its caller.
func (f *Finder) scan(ctx context.Context, search RowSearch, yield func(*notion.Page) bool) (found Rows, problems problem.List) {
	if f.workspace.Offline() {
		problems.FailOn(workspace.ErrOffline, problem.Location{}, cannotListRows)
		return found, problems
	}
	table, err := f.findTableToSearch(ctx, search.Parent)
	if problems.FailOn(err, problem.AtParent, cannotListRows) {
		return found, problems
	}
	conditions, problems := f.whereFilters(ctx, table, search.Where)
	if problems.Failed() {
		return found, problems
	}
	query := notion.Query{Filter: notion.AllOf(append(conditions, search.Filter)...), Sorts: search.Sorts}
	hasMore, err := f.queryUpTo(ctx, table, query, search.Limit, yield)
	if err != nil {
		at, detail := search.explain(err)
		problems.Fail(at, cannotListRows, detail)
	}
	return Rows{DataSourceID: table, HasMore: hasMore}, problems
}

func (f *Finder) findTableToSearch(ctx context.Context, parent string) (notion.ID, error) {
	found, err := f.workspace.FindParent(ctx, parent)
	switch {
	case err != nil:
		return "", err
	case found.DataSourceID == "":
		return "", errors.New("parent is a page, and only a database has rows. Use the database's own link: open it as a full page, then choose Share and Copy link")
	case found.InTrash:
		return "", errors.New("the database is in the Trash, where Notion does not list rows. Restore it, or name another parent")
	}
	return found.DataSourceID, nil
}

func (f *Finder) whereFilters(ctx context.Context, table notion.ID, where map[string]string) (filters []json.RawMessage, problems problem.List) {
	if len(where) == 0 {
		return nil, nil
	}
	if schema, err := f.workspace.LiveSchema(ctx, table); err == nil {
		if filters, problems = f.matchColumns(ctx, schema, where); !problems.Failed() {
			return filters, problems
		}
	}
	// Rows written since the run read the schema may have made the option that is missing.
	schema, err := f.workspace.CurrentSchema(ctx, table)
	if problems.FailOn(err, problem.AtParent, "Cannot read the table's columns") {
		return nil, problems
	}
	return f.matchColumns(ctx, schema, where)
}

func (f *Finder) matchColumns(ctx context.Context, schema *workspace.Schema, where map[string]string) (filters []json.RawMessage, problems problem.List) {
	for _, key := range slices.Sorted(maps.Keys(where)) {
		at := problem.Location{Attribute: "where", Key: key}
		column, ok := schema.Find(key)
		if !ok {
			problems.Fail(at, fmt.Sprintf("No column %q", key), schema.ExplainMissing(key))
			continue
		}
		filter, err := property.Matching(column, where[key], f.workspace.Resolver(ctx))
		problems.FailOn(err, at, "Invalid "+at.String())
		filters = append(filters, filter)
	}
	return filters, problems
}

func (f *Finder) queryUpTo(ctx context.Context, table notion.ID, query notion.Query, limit int, yield func(*notion.Page) bool) (hasMore bool, _ error) {
	query.PageSize = min(limit, largestPage)
	scan, count := f.workspace.Client.Scan(table, query), 0
	for !scan.Done() {
		rows, err := scan.Next(ctx)
		for i, row := range rows {
			// An error, such as Notion's cap on results, does no harm if it falls after the last row that is wanted.
			if count++; !yield(row) || count == limit {
				return !scan.Done() || i+1 < len(rows), nil
			}
		}
		if err != nil {
			return false, err
		}
	}
	return false, nil
}

func (s RowSearch) explain(err error) (at problem.Location, detail string) {
	atFilter, atSorts := problem.Location{Attribute: "filter"}, problem.Location{Attribute: "sorts"}
	switch capped := errors.Is(err, notion.ErrResultCap); {
	case capped && s.Sorts != nil:
		return atSorts, err.Error() + " in this order. Remove sorts, which lets every row be read, or set limit, or match fewer rows with where or filter"
	case capped:
		return problem.AtParent, err.Error() + ", since they were all made in one minute. Set limit, or match fewer rows with where or filter"
	case !notion.IsInvalid(err):
		return problem.AtParent, err.Error()
	case s.Filter != nil && s.Sorts != nil:
		return atFilter, fmt.Sprintf("Notion refused filter or sorts. %s\n\n%s", filterHelp, err)
	case s.Filter != nil:
		return atFilter, fmt.Sprintf("Notion refused filter. %s\n\n%s", filterHelp, err)
	case s.Sorts != nil:
		return atSorts, fmt.Sprintf("Notion refused sorts. Each needs a direction, and a property or a timestamp.\n\n%s", err)
	}
	return problem.AtParent, err.Error()
}

const filterHelp = `See https://developers.notion.com/reference/filter-data-source-entries. Notion nests "and" and "or" two deep at most, ` +
	`and an outer "or" is put inside an "and" when where is set too, or when over 10,000 rows match.`
