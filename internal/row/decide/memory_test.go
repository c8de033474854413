package decide_test

import (
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
)

func TestMemory_keepsItsFormInState(t *testing.T) {
	a, both := []property.Digest{"a"}, []property.Digest{"a", "b"}
	for form, memory := range map[string]decide.Memory{
		`{}`:                               {},
		`["a","b"]`:                        {Seen: both, Wrote: both},
		`{"seen":["a"]}`:                   {Seen: a},
		`{"seen":["a","b"],"wrote":["a"]}`: {Seen: both, Wrote: a},
		`{"seen":["a"],"cut":true,"wrote":["a"]}`:      {Seen: a, Wrote: a, Partial: true},
		`{"seen":["a"],"wrote":["a"],"additive":true}`: {Seen: a, Wrote: a, Additive: true},
		`{"seen":["a"],"wrote":["a"],"default":"b"}`:   {Seen: a, Wrote: a, Default: "b"},
		`{"seen":["a"],"wrote":["a"],"uploads":{"a":{"planned":"p","sha256":"s"}}}`: {
			Seen: a, Wrote: a, Uploads: map[property.Digest]property.Fingerprint{"a": {Planned: "p", SHA256: "s"}},
		},
	} {
		if written, err := json.Marshal(memory); err != nil || string(written) != form {
			t.Errorf("wrote %s (%v), want %s", written, err, form)
		}
		var read decide.Memory
		if err := json.Unmarshal([]byte(form), &read); err != nil || !cmp.Equal(read, memory) {
			t.Errorf("read %s as %+v (%v)", form, read, err)
		}
	}
}
