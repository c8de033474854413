// Command demo runs real Terraform on examples/demo against the mock, and tells what happens.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

// The colleague's edit: a cell that Terraform manages, and one that it does not.
const (
	editedService = "Checkout"
	colleagueNote = "Audit in May"
	colleagueEdit = `{"properties":{
		"Languages":{"multi_select":[{"name":"Go"},{"name":"Rust"},{"name":"Python"}]},
		"Notes":{"rich_text":[{"text":{"content":"` + colleagueNote + `"}}]}}}`
)

// Your own edit, to the file.
const (
	servicesFile     = "services.csv"
	oldCost, newCost = ",420.5,", ",450,"
)

// demo is one run, in a temporary copy of the example.
type demo struct {
	*tfcli.Sandbox
	out   io.Writer
	table string
}

func main() {
	provider := flag.String("provider", "", "`path` of the provider (default: the one that make build writes)")
	flag.Parse()
	// With SIGPIPE caught, a reader that leaves early, such as head, does not cut the clean-up short.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	err := run(ctx, *provider, os.Stdout)
	if err != nil && ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "demo:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, provider string, out io.Writer) (err error) {
	root, err := tfcli.CheckoutRoot()
	if err == nil && provider == "" {
		provider, err = tfcli.BuiltProvider()
	}
	if err != nil {
		return err
	}
	box, err := tfcli.NewSandbox(ctx, provider, notionmock.Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, box.Close()) }()
	// By name, since the folder may also hold the state of a run against a real workspace.
	for _, name := range []string{"main.tf", servicesFile} {
		text, err := os.ReadFile(filepath.Join(root, "examples", "demo", name))
		if err == nil {
			err = os.WriteFile(box.Path(name), text, 0o644)
		}
		if err != nil {
			return err
		}
	}

	d := &demo{Sandbox: box, out: out}
	fmt.Fprintln(out, "This runs real Terraform on examples/demo, against a local stand-in for Notion. Its output is shortened.")
	for i, scene := range []struct {
		heading string
		play    func(context.Context) error
	}{
		{"Declare two tables, and load the services from services.csv", d.create},
		{"The table of services, as Notion holds it", func(context.Context) error { return d.showServices("") }},
		{"A colleague edits " + editedService + ", adding a language and a note", func(context.Context) error { return d.edit() }},
		{"You change its cost in the file", func(context.Context) error { return d.changeCost() }},
		{"The plan shows both, and warns of what it would overwrite", d.planRepair},
		{"Apply it. The note stays, because the file does not name that column", d.repair},
		{"Nothing is left to do", d.confirmSettled},
	} {
		fmt.Fprintf(out, "\n== %d. %s\n", i+1, scene.heading)
		if err := scene.play(ctx); err != nil {
			return err
		}
	}
	fmt.Fprintln(out, "\nTo do this in a workspace of your own, see docs/guides/getting-started.md and examples/demo/main.tf.")
	return nil
}

func (d *demo) create(ctx context.Context) error {
	if err := d.terraform(ctx, linesWith("- Installed", "Terraform has been", "OpenTofu has been"), "init"); err != nil {
		return err
	}
	if err := d.terraform(ctx, linesWith("  # notion_", "Plan:", "Warning:"), "plan", "-out=plan"); err != nil {
		return err
	}
	if err := d.terraform(ctx, linesWith("Apply complete"), "apply", "plan"); err != nil {
		return err
	}
	var err error
	d.table, err = d.Run(ctx, "output", "-raw", "services_data_source_id")
	return err
}

func (d *demo) edit() error {
	service, err := d.findService(editedService)
	if err != nil {
		return err
	}
	if err := d.Colleague(http.MethodPatch, "/v1/pages/"+service.ID, colleagueEdit, nil); err != nil {
		return err
	}
	return d.showServices(editedService)
}

func (d *demo) changeCost() error {
	text, err := os.ReadFile(d.Path(servicesFile))
	if err != nil {
		return err
	}
	line := linesWith(editedService + ",")(string(text))
	if !strings.Contains(line, oldCost) {
		return fmt.Errorf("the demo changes the cost of %s, so its line in %s must hold %q", editedService, servicesFile, oldCost)
	}
	changed := strings.Replace(line, oldCost, newCost, 1)
	fmt.Fprintf(d.out, "\n- %s\n+ %s\n", line, changed)
	return os.WriteFile(d.Path(servicesFile), []byte(strings.Replace(string(text), line, changed, 1)), 0o644)
}

func (d *demo) planRepair(ctx context.Context) error {
	return d.terraform(ctx, changesAndWarnings, "plan", "-out=plan")
}

func (d *demo) repair(ctx context.Context) error {
	if err := d.terraform(ctx, linesWith("Apply complete"), "apply", "plan"); err != nil {
		return err
	}
	if err := d.showServices(editedService); err != nil {
		return err
	}
	service, err := d.findService(editedService)
	if err == nil && service.Properties["Notes"].text(nil) != colleagueNote {
		err = errors.New("the apply lost the colleague's note")
	}
	return err
}

func (d *demo) confirmSettled(ctx context.Context) error {
	fmt.Fprintln(d.out, "\n$ terraform plan")
	output, changes, err := d.Plan(ctx)
	if err != nil {
		return err
	}
	if changes {
		return fmt.Errorf("the last plan should be empty, and has changes:\n%s", changesAndWarnings(output))
	}
	fmt.Fprintln(d.out, linesWith("No changes")(output))
	return nil
}
