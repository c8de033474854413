package beliefs

import "testing"

func TestTheReportListsAllButWhatHeld(t *testing.T) {
	got := report(map[string]finding{"Held": {}, "Broke": {breaks: "Rows double."}, "Skipped": {excuse: "it needs a wiki"}})
	const want = `NOT CHECKED  WHY
Skipped      it needs a wiki

DID NOT HOLD  WHAT IT BREAKS
Broke         Rows double.

Beliefs: 1 held, 1 did not hold, 1 not checked.
`
	if got != want {
		t.Errorf("got:\n%s", got)
	}
}
