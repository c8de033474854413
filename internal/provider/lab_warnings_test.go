package provider_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
)

// warnings collects the provider's diagnostics. The testing library exposes no
// warnings, and errors only as one text in no fixed order.
type warnings struct {
	mu            sync.Mutex
	texts, errors []string
	// awaited lists the errors that the current step must give.
	awaited []string
}

func (w *warnings) add(diagnostics []*tfprotov6.Diagnostic) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, d := range diagnostics {
		if d.Severity == tfprotov6.DiagnosticSeverityWarning {
			w.texts = append(w.texts, d.Summary+": "+d.Detail)
		} else {
			w.errors = append(w.errors, d.Summary+": "+d.Detail)
		}
	}
}

// endStep checks for the awaited errors, and forgets all.
func (w *warnings) endStep(t *testing.T) {
	t.Helper()
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, words := range w.awaited {
		if !slices.ContainsFunc(w.errors, says(words).MatchString) {
			t.Errorf("no error says %q. The errors:\n%s", words, strings.Join(w.errors, "\n---\n"))
		}
	}
	w.texts, w.errors, w.awaited = nil, nil, nil
}

// refuses is a step whose plan fails with an error for each of the phrases.
func (l *lab) refuses(config string, phrases ...string) resource.TestStep {
	return resource.TestStep{Config: config, ExpectError: says("Error running pre-apply plan"), PreConfig: func() { l.heard.awaited = phrases }}
}

// after runs act before the step.
func after(act func(), step resource.TestStep) resource.TestStep {
	then := step.PreConfig
	step.PreConfig = func() {
		if act(); then != nil {
			then()
		}
	}
	return step
}

func (w *warnings) find(words string) (found bool, all string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, text := range w.texts {
		found = found || says(words).MatchString(text)
	}
	return found, strings.Join(w.texts, "\n---\n")
}

// warned checks that one warning so far in the step says the words. As a plan check it covers the plan alone; wrap it in check to cover the apply.
func (l *lab) warned(words string) afterPlan {
	return func() error {
		if found, all := l.heard.find(words); !found {
			return fmt.Errorf("no warning says %q. The warnings:\n%s", words, all)
		}
		return nil
	}
}

func (l *lab) neverWarned(words string) afterPlan {
	return func() error {
		if found, all := l.heard.find(words); found {
			return fmt.Errorf("a warning says %q. The warnings:\n%s", words, all)
		}
		return nil
	}
}

type listener struct {
	tfprotov6.ProviderServer
	heard *warnings
}

func (l listener) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	resp, err := l.ProviderServer.ValidateResourceConfig(ctx, req)
	if err == nil {
		l.heard.add(resp.Diagnostics)
	}
	return resp, err
}

func (l listener) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	resp, err := l.ProviderServer.ReadResource(ctx, req)
	if err == nil {
		l.heard.add(resp.Diagnostics)
	}
	return resp, err
}

func (l listener) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	resp, err := l.ProviderServer.PlanResourceChange(ctx, req)
	if err == nil {
		l.heard.add(resp.Diagnostics)
	}
	return resp, err
}

func (l listener) ApplyResourceChange(ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest) (*tfprotov6.ApplyResourceChangeResponse, error) {
	resp, err := l.ProviderServer.ApplyResourceChange(ctx, req)
	if err == nil {
		l.heard.add(resp.Diagnostics)
	}
	return resp, err
}
