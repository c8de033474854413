package trash

import (
	"context"
	"slices"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Shown passes from a plan to destroy to its apply, which names only what has come since. Its JSON is part of the plan.
type Shown struct {
	At     time.Time         `json:"at"`
	Things []property.Digest `json:"things,omitempty"`
}

// since allows for times being kept to the minute, and for a plan that read from a lagging query.
func (s Shown) since() time.Time { return s.At.Add(-time.Minute).Truncate(time.Minute) }

func (s Shown) has(id notion.ID) bool {
	return slices.Contains(s.Things, property.DigestOf(string(id)))
}

// ShownOfPage returns what InPage has found in the page's body.
func (b *Bin) ShownOfPage(ctx context.Context, id notion.ID) Shown {
	have, _ := b.body(ctx, id) // what could not be read was not shown
	shown := Shown{At: b.workspace.Client.ServerTime(), Things: []property.Digest{have.Digest()}}
	for _, child := range have.Children() {
		shown.Things = append(shown.Things, property.DigestOf(string(child.ID)))
	}
	return shown
}

// LateInPage reads the body again only if the page has been edited since the plan.
func (b *Bin) LateInPage(ctx context.Context, page *workspace.Page, shown Shown) Contents {
	if page.LastEditedTime.Before(shown.since()) {
		return nil
	}
	return b.inBody(ctx, page.ID, func(have body.Body) bool { return !slices.Contains(shown.Things, have.Digest()) }, shown.has)
}

// ShownOfTables returns the newest of the rows that InTable has found.
func (b *Bin) ShownOfTables(ctx context.Context, database *notion.Database) Shown {
	shown := Shown{At: b.workspace.Client.ServerTime()}
	for _, source := range database.DataSources {
		rows, _ := b.workspace.AllRows(ctx, source.ID) // what could not be read was not shown
		for _, row := range rows {
			if !row.CreatedTime.Before(shown.since()) {
				shown.Things = append(shown.Things, property.DigestOf(string(row.ID)))
			}
		}
	}
	return shown
}

// LateInTables names the rows that have been made since the plan.
func (b *Bin) LateInTables(ctx context.Context, database *notion.Database, shown Shown) (c Contents) {
	var titles []string
	for _, source := range database.DataSources {
		rows, err := b.workspace.Query(ctx, source.ID, notion.CreatedSince(shown.since()))
		c.addUnread("new rows", err)
		for _, row := range rows {
			if !shown.has(row.ID) && !b.claims.Pages.Holds(row.ID) {
				titles = append(titles, row.Title())
			}
		}
	}
	c.add("the rows", titles)
	return c
}
