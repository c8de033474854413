package row

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// journal is what earlier runs lately created in a table with adopt_by. If one
// was killed, those rows are in no state, and a lagging query does not show them yet.
type journal struct {
	made []notion.ID
	// caughtUp is when queries will show the creates that were never answered.
	caughtUp time.Time
}

func journalSubject(dataSource notion.ID) string { return "journal " + string(dataSource) }

// journalCreate notes a create, and returns the function that notes its answer.
// Each line is the time, a name for the create, and once answered any ID.
func (w *Manager) journalCreate(want Row, dataSource notion.ID) (answered func(*notion.Page, error)) {
	if len(want.AdoptBy) == 0 || dataSource == "" {
		return func(*notion.Page, error) {}
	}
	name := rand.Text()
	write := func(outcome string) {
		w.notes.Add(journalSubject(dataSource), property.Digest(fmt.Sprintf("%d,%s,%s", w.workspace.Client.Clock().Now().Unix(), name, outcome)))
	}
	write("")
	return func(page *notion.Page, err error) {
		switch {
		case err == nil:
			write(string(page.ID))
		case notion.OutcomeUnknown(err):
			write("")
		default:
			write(refused)
		}
	}
}

const refused = "refused"

func (w *Manager) readJournal(dataSource notion.ID) (j journal) {
	now, unanswered := w.workspace.Client.Clock().Now(), map[string]time.Time{}
	lines := w.notes.Read(journalSubject(dataSource))
	for _, line := range lines {
		fields := append(strings.Split(string(line), ","), "", "")
		seconds, _ := strconv.ParseInt(fields[0], 10, 64)
		visibleAt := time.Unix(seconds, 0).Add(creation.LongestLag + creation.ClockSlack)
		switch delete(unanswered, fields[1]); {
		case visibleAt.Before(now) || fields[2] == refused:
		case fields[2] == "":
			unanswered[fields[1]] = visibleAt
		default:
			j.made = append(j.made, notion.ID(fields[2]))
		}
	}
	for _, visibleAt := range unanswered {
		if visibleAt.After(j.caughtUp) {
			j.caughtUp = visibleAt
		}
	}
	if len(j.made)+len(unanswered) == 0 {
		w.notes.Take(journalSubject(dataSource))
	}
	return j
}

// rowsDespiteLag returns a table's rows, with those that an earlier run has only just made.
func (w *Manager) rowsDespiteLag(ctx context.Context, dataSource notion.ID) ([]*workspace.Page, error) {
	j, _ := w.journals.Get(dataSource, func() (journal, error) { return w.readJournal(dataSource), nil })
	if wait := j.caughtUp.Sub(w.workspace.Client.Clock().Now()); wait > 0 {
		tflog.Info(ctx, "Waiting for queries to show what an unfinished run may have created", map[string]any{"wait": wait.String()})
		if err := w.workspace.Client.Clock().Sleep(ctx, wait); err != nil {
			return nil, fmt.Errorf("interrupted while waiting for Notion: %w", err)
		}
		w.workspace.ForgetScan(dataSource) // a scan begun before the wait may lack them
	}
	rows, err := w.workspace.AllRows(ctx, dataSource)
	rows = slices.Clip(rows)
	for _, id := range j.made {
		if err != nil || slices.ContainsFunc(rows, func(row *workspace.Page) bool { return row.ID == id }) {
			continue
		}
		var page *workspace.Page
		if page, err = w.workspace.ReadBatched(ctx, id, dataSource); notion.IsNotFound(err) {
			err = nil
		} else if err == nil && page.Parent.DataSourceID == dataSource {
			rows = append(rows, page)
		}
	}
	return rows, err
}
