package beliefs

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"text/tabwriter"
)

// finding is zero for a belief that held.
type finding struct {
	// breaks is set for a belief that did not hold, and excuse for one that was not checked.
	breaks, excuse string
}

var findings = struct {
	sync.Mutex
	byBelief map[string]finding
}{byBelief: map[string]finding{}}

// note rewrites the file that NOTION_BELIEFS_REPORT names, so that it outlasts a panic or a timeout.
func note(t *testing.T, found finding) {
	path := os.Getenv("NOTION_BELIEFS_REPORT")
	if path == "" {
		return
	}
	findings.Lock()
	defer findings.Unlock()
	findings.byBelief[strings.TrimPrefix(t.Name(), "Test")] = found
	if err := os.WriteFile(path, []byte(report(findings.byBelief)), 0o600); err != nil {
		t.Errorf("writing the report: %v", err)
	}
}

func report(byBelief map[string]finding) string {
	var broken, unchecked []string
	for _, name := range slices.Sorted(maps.Keys(byBelief)) {
		if found := byBelief[name]; found.breaks != "" {
			broken = append(broken, name+"\t"+found.breaks)
		} else if found.excuse != "" {
			unchecked = append(unchecked, name+"\t"+found.excuse)
		}
	}
	return table("NOT CHECKED\tWHY", unchecked) + table("DID NOT HOLD\tWHAT IT BREAKS", broken) +
		fmt.Sprintf("Beliefs: %d held, %d did not hold, %d not checked.\n", len(byBelief)-len(broken)-len(unchecked), len(broken), len(unchecked))
}

func table(heading string, rows []string) string {
	if rows == nil {
		return ""
	}
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	// Writes to a strings.Builder cannot fail.
	_, _ = fmt.Fprintf(columns, "%s\n%s\n\n", heading, strings.Join(rows, "\n"))
	_ = columns.Flush()
	return text.String()
}
