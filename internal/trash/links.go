package trash

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// These bound what the search for one-way relations costs a run: the tables that are looked through, and the queries for each relation.
const (
	mostTables         = 300
	queriesPerRelation = 3
)

// incoming is a one-way relation to a table. The rows that it leads to show nothing of it.
type incoming struct {
	name   string
	table  notion.ID
	column notion.ColumnID
	// from holds, for a page, the rows that link to it.
	from map[notion.ID][]linker
	// partial marks a relation with more links than were read.
	partial bool
}

type linker struct{ row, lastEditor notion.ID }

// Link leads from a row's column to a page that leaves its table.
type Link struct {
	Column notion.ColumnID
	To     notion.ID
}

// losesLink reports a row whose link is neither going with it nor managed. Terraform plans in any order, so a row
// that this connection edited last may be yet to come. Its link is left for its own plan to name.
func (b *Bin) losesLink(ctx context.Context, from linker, link Link) bool {
	me, err := b.workspace.Me(ctx)
	b.mu.Lock()
	defer b.mu.Unlock()
	switch tenure := b.claims.Pages.Tenure(from.row); {
	case tenure == claims.Doomed || tenure == claims.Trashed:
		return false
	case tenure == claims.Kept:
		return !b.claims.Cells.ManagesLink(from.row, link.Column, link.To)
	case err != nil || from.lastEditor != me.ID:
		return true
	}
	b.unnamed[from.row] = append(b.unnamed[from.row], link)
	return false
}

// UnnamedLinks returns the links that a row loses, and that no plan has named. It returns each once.
func (b *Bin) UnnamedLinks(row notion.ID) []Link {
	b.mu.Lock()
	defer b.mu.Unlock()
	defer delete(b.unnamed, row)
	return b.unnamed[row]
}

// noteIncoming notes the one-way links that Notion hides once the page is in the Trash, for the receipts of later resources.
func (b *Bin) noteIncoming(ctx context.Context, page *workspace.Page) {
	relations, _ := b.incoming(ctx, page.Parent.DataSourceID) // without them, such a resource stops and is planned again
	for _, relation := range relations {
		for _, from := range relation.from[page.ID] {
			b.claims.Writes.Note(from.row, notion.Column{ID: relation.column}, property.NewRelation(string(page.ID)), nil)
		}
	}
}

// noteFarSides is noteIncoming for two-way relations.
func (b *Bin) noteFarSides(ctx context.Context, page *workspace.Page) {
	schema, err := b.workspace.SchemaUnder(ctx, page.Parent, "")
	for i := 0; err == nil && i < len(schema.Columns); i++ {
		if column := schema.Columns[i]; column.Relation != nil {
			links, _ := page.Value(column.ID)
			b.claims.Writes.Note(page.ID, column, links, nil)
		}
	}
}

func (b *Bin) incoming(ctx context.Context, source notion.ID) ([]incoming, error) {
	if source == "" {
		return nil, nil
	}
	return b.links.Get(source, func() ([]incoming, error) { return b.readIncoming(ctx, source) })
}

// addLinksTo names the relations in which other people's rows link to one that goes. With no goes, the whole table does.
func (b *Bin) addLinksTo(ctx context.Context, c *Contents, source notion.ID, goes func(notion.ID) bool) {
	relations, err := b.incoming(ctx, source)
	c.addUnread("links from other rows", err)
	for _, relation := range relations {
		found := false
		for target, rows := range relation.from {
			found = found || ((goes == nil || goes(target)) && slices.ContainsFunc(rows, func(from linker) bool { return b.losesLink(ctx, from, Link{relation.column, target}) }))
		}
		switch {
		case goes == nil && relation.table == source:
		case found:
			*c = append(*c, "links from other rows, in the relation "+relation.name)
		case relation.partial:
			*c = append(*c, "perhaps links from other rows, in the relation "+relation.name+", which has too many to check")
		}
	}
}

func (b *Bin) readIncoming(ctx context.Context, source notion.ID) (relations []incoming, _ error) {
	tables, err := b.tables.Get(struct{}{}, func() ([]notion.DataSource, error) { return b.workspace.Client.SearchDataSources(ctx, "", mostTables) })
	if err != nil {
		return nil, err
	}
	for _, table := range tables {
		for _, column := range workspace.SchemaOfDataSource(&table).Columns {
			if table.InTrash || column.Relation == nil || column.Relation.DataSourceID != source || column.Relation.Dual != nil {
				continue
			}
			relation := incoming{name: fmt.Sprintf("%q of the %s", column.Name, problem.Heading("table", table.Name(), string(table.ID))), table: table.ID, column: column.ID}
			if err := b.readLinks(ctx, &relation, column); err != nil {
				return relations, err
			}
			relations = append(relations, relation)
		}
	}
	return relations, nil
}

func (b *Bin) readLinks(ctx context.Context, relation *incoming, column notion.Column) error {
	filter, _ := notion.Encode(map[string]any{"property": column.Name, "relation": map[string]bool{"is_not_empty": true}}) // strings always encode
	scan := b.workspace.Client.Scan(relation.table, notion.Query{Filter: filter, Columns: []notion.ColumnID{column.ID}})
	relation.from = map[notion.ID][]linker{}
	for i := 0; i < queriesPerRelation && !scan.Done(); i++ {
		rows, err := scan.Next(ctx)
		if err != nil {
			return err
		}
		for _, row := range rows {
			page := workspace.NewPage(row, time.Time{})
			links, _ := page.Value(column.ID)
			for _, link := range links {
				relation.from[notion.ID(link.Key())] = append(relation.from[notion.ID(link.Key())], linker{row.ID, row.LastEditedBy.ID})
			}
			relation.partial = relation.partial || page.IsCut(column.ID)
		}
	}
	relation.partial = relation.partial || !scan.Done()
	return nil
}
