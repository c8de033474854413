package provider_test

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/provider"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{
		"CHECKPOINT_DISABLE": "1", "TF_ACC_PROVIDER_NAMESPACE": "notion-rows",
		"TF_ACC_TERRAFORM_PATH": testedCLI().Path, "TF_ACC_PROVIDER_HOST": testedCLI().Registry(),
		// Terraform starts hundreds of times here, and spends much of each start collecting garbage.
		"GOGC": "800",
	} {
		if err := os.Setenv(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// lab runs real Terraform against one site.
type lab struct {
	*notiontest.Site
	t        *testing.T
	settings provider.Settings
	heard    *warnings
	// providerArguments go into the provider block.
	providerArguments string
	// locals go into a locals block, as strings.
	locals map[string]string
}

// newLab is for tests that need no mock controls, and so can run in a live workspace too.
func newLab(t *testing.T) *lab {
	t.Helper()
	if !notiontest.IsLive() {
		return newMockLab(t, notionmock.Options{})
	}
	t.Parallel()
	return labOn(t, notiontest.NewLive(t))
}

// newMockLab gives the provider the mock's clock, so that its waits take no time.
func newMockLab(t *testing.T, options notionmock.Options) *lab {
	t.Helper()
	if notiontest.IsLive() {
		t.Skip("needs the mock's controls")
	}
	t.Parallel()
	l := labOn(t, notiontest.NewMock(t, options))
	l.settings.Clock, l.settings.StallTimeout = l.Mock, 20*time.Second
	return l
}

func labOn(t *testing.T, site *notiontest.Site) *lab {
	return &lab{
		Site: site, t: t, heard: new(warnings), locals: map[string]string{"page": site.Page},
		settings: provider.Settings{Version: "test", JournalDir: t.TempDir()},
	}
}

// table makes a table whose data source ID is local.<name>.
func (l *lab) table(name, columns string) notiontest.Table {
	l.t.Helper()
	table := l.AddTable(name, columns)
	l.locals[name] = table.ID
	return table
}

const requiredProvider = `
terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}
`

// config completes a configuration with the provider and the locals.
func (l *lab) config(format string, args ...any) string {
	var config strings.Builder
	fmt.Fprintf(&config, "%s\nprovider \"notion\" {\n base_url = %q\n", requiredProvider, l.URL)
	if l.Mock != nil { // a live token comes from the environment, and stays out of files
		fmt.Fprintf(&config, " token = %q\n", l.Token)
	}
	fmt.Fprintf(&config, " %s\n}\nlocals {\n", l.providerArguments)
	for name, value := range l.locals {
		fmt.Fprintf(&config, " %s = %q\n", name, value)
	}
	return config.String() + "}\n" + fmt.Sprintf(format, args...)
}

// row is config for notion_page.row in local.table, titled "Row".
func (l *lab) row(format string, args ...any) string {
	return l.config("resource \"notion_page\" \"row\" {\n parent = local.table\n title = \"Row\"\n%s\n}", fmt.Sprintf(format, args...))
}

func (l *lab) factories() map[string]func() (tfprotov6.ProviderServer, error) {
	return map[string]func() (tfprotov6.ProviderServer, error){"notion": func() (tfprotov6.ProviderServer, error) {
		return listener{provider.NewServer(l.settings), l.heard}, nil
	}}
}

// run takes the steps. Unless a step says otherwise, the plan after it must be empty.
// Each starts with no warnings heard and no requests logged.
func (l *lab) run(steps ...resource.TestStep) {
	l.t.Helper()
	l.runsACLI()
	for i, step := range steps {
		steps[i].PreConfig = func() {
			l.heard.endStep(l.t)
			if step.PreConfig != nil {
				step.PreConfig()
			}
			if l.Mock != nil {
				l.Forget()
			}
		}
	}
	resource.UnitTest(l.t, resource.TestCase{ProtoV6ProviderFactories: l.factories(), Steps: steps})
	l.heard.endStep(l.t)
}

type cells = map[string]string

func all(checks ...resource.TestCheckFunc) resource.TestCheckFunc {
	return resource.ComposeAggregateTestCheckFunc(checks...)
}

func check(f func() error) resource.TestCheckFunc {
	return func(*terraform.State) error { return f() }
}

// holds checks what Notion holds in the page that the resource stands for.
func (l *lab) holds(address string, want cells) resource.TestCheckFunc {
	return resource.TestCheckResourceAttrWith(address, "id", func(id string) error { return l.Row(id).Differs(want) })
}

// keepID copies a resource's ID for later steps.
func keepID(address string, id *string) resource.TestCheckFunc {
	return resource.TestCheckResourceAttrWith(address, "id", func(value string) error { *id = value; return nil })
}

func (l *lab) hasRows(table notiontest.Table, want int) resource.TestCheckFunc {
	return check(func() error { return expect("the number of rows", len(l.Rows(table)), want) })
}

// sent checks how many requests of the step match the pattern. A live workspace keeps no log.
func (l *lab) sent(pattern string, want int) resource.TestCheckFunc {
	return check(func() error {
		if l.Mock == nil {
			return nil
		}
		return expect("the number of requests matching "+pattern, len(l.Sent(pattern)), want)
	})
}

func expect[T comparable](what string, got, want T) error {
	if got != want {
		return fmt.Errorf("%s is %v, want %v", what, got, want)
	}
	return nil
}

// says matches the words in order, however Terraform wraps its lines. "…" stands for any text.
func says(words string) *regexp.Regexp {
	pattern := strings.Join(strings.Fields(regexp.QuoteMeta(words)), `\s+`)
	return regexp.MustCompile("(?s)" + strings.NewReplacer(`\s+…\s+`, ".*", "…", ".*").Replace(pattern))
}

// afterPlan runs between a saved plan and its apply.
type afterPlan func() error

func (f afterPlan) CheckPlan(_ context.Context, _ plancheck.CheckPlanRequest, resp *plancheck.CheckPlanResponse) {
	resp.Error = f()
}

func beforeApply(checks ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PreApply: checks}
}

// meanwhile lets a colleague act between a saved plan and its apply.
func meanwhile(act func()) plancheck.PlanCheck {
	return afterPlan(func() error { act(); return nil })
}

// overwrites checks that the plan's receipt has just these keys, and that each says the words.
func overwrites(address string, want cells) plancheck.PlanCheck {
	entries := map[string]knownvalue.Check{}
	for key, words := range want {
		entries[key] = knownvalue.StringRegexp(regexp.MustCompile("^" + says(words).String() + "$"))
	}
	if want == nil {
		return plancheck.ExpectKnownValue(address, tfjsonpath.New("overwrites"), knownvalue.Null())
	}
	return plancheck.ExpectKnownValue(address, tfjsonpath.New("overwrites"), knownvalue.MapExact(entries))
}

const inconsistentPlan = "Provider produced inconsistent final plan"
