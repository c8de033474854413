package main

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

var shownColumns = []string{"ID", "Name", "Team", "Tier", "Languages", "Cost", "Yearly", "Depends on", "Notes"}

// row is a page in Notion's JSON.
type row struct {
	ID         string
	Properties map[string]cell
}

func (r row) name() string { return r.Properties["Name"].text(nil) }

// cell has the field of its type set.
type cell struct {
	Title       []span
	RichText    []span `json:"rich_text"`
	Select      *option
	MultiSelect []option `json:"multi_select"`
	Number      *float64
	Formula     *cell
	Relation    []struct{ ID string }
	UniqueID    *struct {
		Prefix string
		Number int
	} `json:"unique_id"`
}

type option struct{ Name string }

type span struct {
	Words string `json:"plain_text"`
}

// text shows related pages by the names that it is given for their IDs.
func (c cell) text(names map[string]string) string {
	switch {
	case c.Select != nil:
		return c.Select.Name
	case c.Number != nil:
		return strconv.FormatFloat(*c.Number, 'f', -1, 64)
	case c.Formula != nil:
		return c.Formula.text(names)
	case c.UniqueID != nil:
		return fmt.Sprintf("%s-%d", c.UniqueID.Prefix, c.UniqueID.Number)
	}
	var words strings.Builder
	for _, span := range slices.Concat(c.Title, c.RichText) {
		words.WriteString(span.Words)
	}
	var list []string
	for _, tag := range c.MultiSelect {
		list = append(list, tag.Name)
	}
	for _, related := range c.Relation {
		list = append(list, names[related.ID])
	}
	slices.Sort(list)
	return words.String() + strings.Join(list, ", ")
}

func (d *demo) findService(name string) (row, error) {
	services, err := tfcli.Rows[row](d.Sandbox, d.table)
	if err != nil {
		return row{}, err
	}
	i := slices.IndexFunc(services, func(service row) bool { return service.name() == name })
	if i < 0 {
		return row{}, fmt.Errorf("the demo edits the service %s, so %s must list it", name, servicesFile)
	}
	return services[i], nil
}

// showServices prints the service of this name or, given "", all of them.
func (d *demo) showServices(only string) error {
	services, err := tfcli.Rows[row](d.Sandbox, d.table)
	if err != nil {
		return err
	}
	services = slices.DeleteFunc(services, func(service row) bool { return only != "" && service.name() != only })
	slices.SortFunc(services, func(a, b row) int { return cmp.Compare(a.name(), b.name()) })
	names, err := d.relatedNames(services)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(d.out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "\n%s\n", strings.Join(shownColumns, "\t"))
	for _, service := range services {
		cells := make([]string, len(shownColumns))
		for i, column := range shownColumns {
			cells[i] = service.Properties[column].text(names)
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	return table.Flush()
}

func (d *demo) relatedNames(rows []row) (map[string]string, error) {
	names := map[string]string{}
	for _, r := range rows {
		for _, c := range r.Properties {
			for _, related := range c.Relation {
				var page row
				if err := d.Colleague(http.MethodGet, "/v1/pages/"+related.ID, "", &page); err != nil {
					return nil, err
				}
				names[related.ID] = page.name()
			}
		}
	}
	return names, nil
}
