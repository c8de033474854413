package provider_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// story takes one table with every column through Terraform's own commands, and reads their output as a reviewer would.
type story struct {
	*lab
	terraform *cli
	table     notiontest.Table
}

func newStory(t *testing.T, options notionmock.Options) *story {
	l := newMockLab(t, options)
	return &story{lab: l, terraform: l.cli(), table: l.table("table", everyColumn)}
}

func (s *story) plan(config string, flags ...string) output {
	s.t.Helper()
	s.terraform.write("main.tf", config)
	return output{s.t, s.terraform.run(append([]string{"plan"}, flags...)...)}
}

func (s *story) apply(config string, flags ...string) output {
	s.t.Helper()
	s.terraform.write("main.tf", config)
	return output{s.t, s.terraform.run(append([]string{"apply", "-auto-approve"}, flags...)...)}
}

// settle applies, and requires the next plan to be empty.
func (s *story) settle(config string, flags ...string) output {
	s.t.Helper()
	out := s.apply(config, flags...)
	s.terraform.planIsEmpty()
	return out
}

// failing runs a command that must fail.
func (s *story) failing(config string, args ...string) output {
	s.t.Helper()
	s.terraform.write("main.tf", config)
	out, err := s.terraform.try(args...)
	if err == nil {
		s.t.Fatalf("terraform %s should fail:\n%s", args[0], out)
	}
	return output{s.t, out}
}

// applyElsewhere applies the saved plan in a fresh checkout in which the provider can write nothing.
func (s *story) applyElsewhere() (output, error) {
	s.t.Helper()
	elsewhere := s.cli()
	for _, name := range []string{"main.tf", "saved", "terraform.tfstate"} {
		if content, err := os.ReadFile(filepath.Join(s.terraform.dir, name)); err == nil {
			elsewhere.write(name, string(content))
		}
	}
	s.terraform, s.settings.JournalDir = elsewhere, filepath.Join(elsewhere.dir, "main.tf", "no folder")
	out, err := elsewhere.try("apply", "saved")
	return output{s.t, out}, err
}

func (s *story) id(title string) string { return s.Find(s.table, title).ID }

func (s *story) mustHave(rows int) {
	s.t.Helper()
	if got := len(s.Rows(s.table)); got != rows {
		s.t.Errorf("the table has %d rows, want %d", got, rows)
	}
}

func (s *story) mustSay(id, words string) {
	s.t.Helper()
	output{s.t, s.Body(id)}.has(words)
}

// failOnce gives the fault to the next request that matches the pattern, after act.
func (l *lab) failOnce(pattern string, fault notionmock.Fault, act func()) {
	done := false
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if done || !regexp.MustCompile(pattern).MatchString(r.Method+" "+r.Path) {
			return nil
		}
		if done = true; act != nil {
			act()
		}
		return &fault
	})
}

type output struct {
	t    *testing.T
	text string
}

func (o output) has(phrases ...string) output {
	o.t.Helper()
	for _, words := range phrases {
		if !says(words).MatchString(o.text) {
			o.t.Errorf("the output lacks %q:\n%s", words, o.text)
		}
	}
	return o
}

func (o output) lacks(phrases ...string) {
	o.t.Helper()
	for _, words := range phrases {
		if says(words).MatchString(o.text) {
			o.t.Errorf("the output has %q:\n%s", words, o.text)
		}
	}
}

var diagnosticHead = regexp.MustCompile(`(?m)^(Warning|Error): `)

// prints requires that many warnings and errors in all.
func (o output) prints(count int) {
	o.t.Helper()
	if got := len(diagnosticHead.FindAllString(o.text, -1)); got != count {
		o.t.Errorf("the output has %d diagnostics, want %d:\n%s", got, count, o.text)
	}
}

func lateInput(input string) string {
	return fmt.Sprintf("\nresource \"terraform_data\" \"late\" { input = %s }\n", input)
}

func plainRow(name, parent, title, rest string) string {
	return fmt.Sprintf("\nresource \"notion_page\" %q {\n parent = %s\n title = %q\n%s\n}\n", name, parent, title, rest)
}
