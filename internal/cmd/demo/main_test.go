package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestAccDemo_tellsItsStoryAndLeavesNothing(t *testing.T) {
	provider := filepath.Join(t.TempDir(), "provider")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", provider, "../../..").CombinedOutput(); err != nil {
		t.Fatalf("building the provider: %v\n%s", err, output)
	}
	// Not t.TempDir, whose path can be too long for the provider's socket.
	temporary, err := os.MkdirTemp("", "demo-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(temporary) })
	t.Setenv("TMPDIR", temporary)

	var out strings.Builder
	if err := run(t.Context(), provider, &out); err != nil {
		t.Fatalf("%v\n%s", err, &out)
	}
	story := strings.Join([]string{
		`services.csv: 12 rows to load`, `Checkout +Payments +Gold +Go, Rust +420.5 +5046 +Basket, Ledger`, `Checkout +Payments +Gold +Go, Python, Rust`,
		`"420.5" -> "450"`, `0 to add, 1 to change, 0 to destroy`, `1 row to change.*"Python"`, `Gold +Go, Rust +450 .*` + colleagueNote, `No changes`,
	}, ".*")
	if !regexp.MustCompile("(?s)" + story).MatchString(out.String()) {
		t.Errorf("the output does not match %s:\n%s", story, &out)
	}
	_, plan, _ := strings.Cut(out.String(), "== 5.")
	if plan, _, _ = strings.Cut(plan, "== 6."); strings.Count(plan, "\n") > 40 {
		t.Errorf("the plan does not fit one screen:\n%s", plan)
	}
	if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("the temporary folder holds %v (%v)", left, err)
	}
}
