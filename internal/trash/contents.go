package trash

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Contents is what goes to the Trash with a row, a page or a database, and is not Terraform's: one line for each sort.
type Contents []string

// Foreign tells other people's parts of a page from Terraform's.
type Foreign struct {
	Cell func(notion.Column, property.Value) property.Value
	Body func(body.Body) bool
}

// mostNamed is how many things of one sort a line names.
const mostNamed = 10

func (c *Contents) add(sort string, names []string) {
	if len(names) == 0 {
		return
	}
	line := sort + " " + property.QuoteAll(names[:min(len(names), mostNamed)])
	if len(names) > mostNamed {
		line += fmt.Sprintf(" and %d more", len(names)-mostNamed)
	}
	*c = append(*c, line)
}

// addUnread keeps a failed look from stopping a destroy, and from passing for an empty one.
func (c *Contents) addUnread(what string, err error) {
	if err != nil {
		*c = append(*c, fmt.Sprintf("perhaps %s, which could not be read: %v", what, err))
	}
}

// InCells reads nothing of the page's own.
func (b *Bin) InCells(ctx context.Context, page *workspace.Page, foreign func(notion.Column, property.Value) property.Value) (c Contents) {
	schema, err := b.workspace.SchemaUnder(ctx, page.Parent, "")
	if err != nil {
		schema = workspace.SchemaOfPage(page.Page)
	}
	var cells, uploads, linked []string
	for _, column := range slices.Concat(schema.Columns, workspace.PageColumns[1:]) {
		have, _ := page.Value(column.ID) // what cannot be read cannot be named
		if len(have) == 0 || column.ID == notion.TitleID || column.ID == property.LockID {
			continue
		}
		theirs := foreign(column, have)
		for _, element := range theirs {
			if file, _ := property.FileOf(element); file.IsHosted() {
				uploads = append(uploads, file.String())
			}
		}
		switch {
		case column.Relation != nil && column.Relation.Dual != nil:
			if slices.ContainsFunc(theirs, func(link property.Element) bool {
				far, err := b.workspace.ReadBatched(ctx, notion.ID(link.Key()), notion.Parent{DataSourceID: column.Relation.DataSourceID})
				return err != nil || b.losesLink(ctx, linker{far.ID, far.LastEditedBy.ID}, Link{column.Relation.Dual.ID, page.ID})
			}) {
				linked = append(linked, column.Name)
			}
		case len(theirs) > 0:
			cells = append(cells, column.Name)
		}
	}
	c.add("the values in", cells)
	c.add("the uploads", uploads)
	c.add("links to and from other rows, in the relations", linked)
	return c
}

// InPage reads the page's body once, which lists its children.
func (b *Bin) InPage(ctx context.Context, page *workspace.Page, foreign Foreign) Contents {
	c := b.InCells(ctx, page, foreign.Cell)
	return slices.Concat(c, b.inBody(ctx, page.ID, foreign.Body, b.claims.Pages.Holds), b.LinksTo(ctx, page))
}

// LinksTo names the one-way relations in which other people's rows link to the page.
func (b *Bin) LinksTo(ctx context.Context, page *workspace.Page) (c Contents) {
	b.addLinksTo(ctx, &c, page.Parent.DataSourceID, func(target notion.ID) bool { return target == page.ID })
	return c
}

func (b *Bin) body(ctx context.Context, id notion.ID) (body.Body, error) {
	return b.bodies.Get(id, func() (body.Body, error) {
		reply, err := b.workspace.Client.Body(ctx, id)
		return body.Read(cmp.Or(reply, &notion.Body{})), err
	})
}

func (b *Bin) inBody(ctx context.Context, id notion.ID, isForeign func(body.Body) bool, known func(child notion.ID) bool) (c Contents) {
	have, err := b.body(ctx, id)
	c.addUnread("a body and sub-pages", err)
	children := map[body.Kind][]string{}
	for _, child := range have.Children() {
		if !known(child.ID) {
			children[child.Kind] = append(children[child.Kind], child.Title)
		}
	}
	if !have.Empty() && isForeign(have) {
		c = append(c, "its body")
	}
	c.add("the sub-pages", children[body.Page])
	c.add("the databases", children[body.Database])
	c.add("the folders", children[body.Folder])
	if count := len(children[body.Unshared]); count > 0 {
		c = append(c, fmt.Sprintf("sub-pages or databases that are not shared with the connection: %d", count))
	}
	return c
}

// InTable queries the table's rows once. It also counts those that no resource holds, and those that stay configured.
func (b *Bin) InTable(ctx context.Context, source notion.ID) (c Contents, others, staying int) {
	rows, err := b.workspace.AllRows(ctx, source)
	c.addUnread("rows", err)
	// Terraform may plan the rows after their database.
	for _, row := range rows {
		if !b.claims.Pages.Await(ctx, row.ID, func(how claims.Tenure) bool { return how > claims.InState }) {
			break
		}
	}
	var titles []string
	for _, row := range rows {
		switch how := b.claims.Pages.Tenure(row.ID); {
		case how == claims.Kept:
			staying++
		case how == 0 && !row.InTrash:
			titles = append(titles, row.Title())
		}
	}
	c.add("the rows", titles)
	b.addLinksTo(ctx, &c, source, nil)
	return c, len(titles), staying
}

func (c Contents) list() string { return problem.Bullets(c) + "\n\n" }

// Goes is the plan's warning. It is the only place where these show, so each has a summary of its own.
func (c Contents) Goes(name string, id notion.ID) (problems problem.List) {
	if len(c) > 0 {
		problems.Warn(problem.Location{}, name+" goes to the Trash with what Terraform did not write", c.list()+
			`If the resource or its key was only renamed, add a moved block. To leave it in Notion, first apply on_destroy = "keep". Once it has gone, it can be restored at `+id.URL())
	}
	return problems
}

// Breaks is the plan's warning for the links to a row that leaves its table.
func (c Contents) Breaks(name string) (problems problem.List) {
	if len(c) > 0 {
		problems.Warn(problem.AtParent, name+": moving may lose links to it", c.list()+"A relation can link only to rows of the table that it leads to.")
	}
	return problems
}

// Went is the apply's warning, for what no plan could name.
func (c Contents) Went(name string, id notion.ID) (problems problem.List) {
	if len(c) > 0 {
		problems.Warn(problem.Location{}, name+" went to the Trash with what Terraform did not write", c.list()+
			"To get it back, open "+id.URL()+" and choose Restore page. Notion empties the Trash after some weeks.")
	}
	return problems
}
