package provider_test

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// warnings collects what the provider warns of, which the testing library does not expose.
type warnings struct {
	mu    sync.Mutex
	texts []string
}

func (w *warnings) add(diagnostics []*tfprotov6.Diagnostic) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, d := range diagnostics {
		if d.Severity == tfprotov6.DiagnosticSeverityWarning {
			w.texts = append(w.texts, d.Summary+": "+d.Detail)
		}
	}
}

func (w *warnings) clear() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.texts = nil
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
