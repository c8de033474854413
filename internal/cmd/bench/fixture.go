package main

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

//go:embed configs
var configs embed.FS

// fixture is an initialised configuration, and an empty table for it to fill.
type fixture struct {
	*tfcli.Sandbox
	table string
	rows  int
}

// withFixture runs the job on configs/<config>.tf, and leaves nothing behind.
func (b *bench) withFixture(ctx context.Context, config string, rows int, options notionmock.Options, job func(fixture) error) (err error) {
	options.Latency = b.latency
	box, err := tfcli.NewSandbox(ctx, b.provider, options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, box.Close()) }()

	f := fixture{Sandbox: box, rows: rows}
	columns, err := configs.ReadFile("configs/" + strings.TrimSuffix(config, "_file") + ".columns.json")
	if errors.Is(err, os.ErrNotExist) {
		err = nil // Terraform's floor needs no table.
	} else if err == nil {
		f.table, err = addTable(box, columns)
	}
	if err != nil {
		return err
	}
	text, err := configs.ReadFile("configs/" + config + ".tf")
	if err != nil {
		return err
	}
	values, err := json.Marshal(services(rows))
	if err != nil {
		return err
	}
	backend := httptest.NewServer(new(stateStore))
	defer backend.Close()
	text = fmt.Appendf(text, "\nterraform {\n  backend \"http\" { address = %q }\n}\n", backend.URL)
	err = errors.Join(os.WriteFile(f.Path("main.tf"), text, 0o644), os.WriteFile(f.Path("rows.json"), values, 0o644), f.writeCSV(services(rows)), f.setBatchReads(true))
	if err != nil {
		return err
	}
	if _, err := f.Run(ctx, "init"); err != nil {
		return err
	}
	return job(f)
}

func addTable(box *tfcli.Sandbox, columns []byte) (dataSource string, err error) {
	var database struct {
		Sources []struct{ ID string } `json:"data_sources"`
	}
	body := fmt.Sprintf(`{"parent":{"type":"page_id","page_id":%q},"initial_data_source":{"properties":%s}}`, box.Page, columns)
	if err := box.Colleague(http.MethodPost, "/v1/databases", body, &database); err != nil {
		return "", err
	}
	return database.Sources[0].ID, nil
}

func (f fixture) setBatchReads(on bool) error {
	return os.WriteFile(f.Path("settings.tf"), fmt.Appendf(nil, "locals {\n  table       = %q\n  batch_reads = %t\n}\n", f.table, on), 0o644)
}

// openWindow ends the rate limit's window without waiting for it.
func (f fixture) openWindow() { f.Mock.Advance(time.Minute) }

// checkRows fails unless the mock holds each configured row once, and no other.
func (f fixture) checkRows() error {
	type row struct {
		Properties struct {
			Name struct {
				Title []struct {
					Words string `json:"plain_text"`
				}
			}
		}
	}
	held, err := tfcli.Rows[row](f.Sandbox, f.table)
	if err != nil {
		return err
	}
	missing := map[string]bool{}
	for _, service := range services(f.rows) {
		missing[service.Name] = true
	}
	for _, row := range held {
		for _, title := range row.Properties.Name.Title {
			delete(missing, title.Words)
		}
	}
	if len(held) != f.rows || len(missing) > 0 {
		return fmt.Errorf("the mock holds %d rows for the %d configured, and lacks %d of those", len(held), f.rows, len(missing))
	}
	return nil
}

// service holds a row's ten values.
type service struct {
	Name       string   `json:"name"`
	Summary    string   `json:"summary"`
	Cost       float64  `json:"cost"`
	Live       bool     `json:"live"`
	Tier       string   `json:"tier"`
	Stage      string   `json:"stage"`
	Languages  []string `json:"languages"`
	Launch     string   `json:"launch"`
	Repository string   `json:"repository"`
	Pager      string   `json:"pager"`
}

// services gives the same values in every run.
func services(count int) []service {
	tiers, stages := []string{"Gold", "Silver", "Bronze"}, []string{"Not started", "In progress", "Done"}
	languages := []string{"Go", "Rust", "Python", "Java", "Zig"}
	all := make([]service, count)
	for i := range count {
		name := fmt.Sprintf("service-%05d", i)
		all[i] = service{
			Name: name, Summary: "Handles the requests that reach " + name, Cost: float64(i) + 0.25, Live: i%2 == 0,
			Tier: tiers[i%len(tiers)], Stage: stages[i/2%len(stages)],
			Languages:  []string{languages[i%len(languages)], languages[(i+2)%len(languages)]},
			Launch:     time.Date(2020, time.January, 1+i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly),
			Repository: "https://example.com/" + name, Pager: name + "@example.com",
		}
	}
	return all
}
