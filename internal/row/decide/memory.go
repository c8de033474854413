package decide

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Memory is what private data holds of one cell, managed or not. It has digests,
// since other people's values do not belong in state. Its JSON is part of the state format.
type Memory struct {
	// Seen lists the elements at the last read. An apply removes no others.
	Seen []property.Digest `json:"seen,omitempty"`
	// Partial marks a cell that may hold more than Seen. The diff or the receipt alone then says what may go.
	Partial bool `json:"cut,omitempty"`
	// Wrote lists the elements that Notion took from Terraform.
	Wrote    []property.Digest `json:"wrote,omitempty"`
	Additive bool              `json:"additive,omitempty"`
	// Default is what the column fell back to when it was emptied.
	Default property.Digest `json:"default,omitempty"`
	// Uploads says which bytes each hosted file came from. Notion does not.
	Uploads map[property.Digest]property.Fingerprint `json:"uploads,omitempty"`
	// Spelt maps an element that was sent to Notion's own spelling of it.
	Spelt map[property.Digest]property.Digest `json:"spelt,omitempty"`
}

// MarshalJSON writes a cell that holds just what Terraform wrote as a bare list. Most
// do, and Terraform copies the state of every instance of a resource once for each.
func (m Memory) MarshalJSON() ([]byte, error) {
	if len(m.Seen) > 0 && slices.Equal(m.Seen, m.Wrote) && !m.Partial && !m.Additive && m.Default == "" && len(m.Uploads)+len(m.Spelt) == 0 {
		return json.Marshal(m.Seen)
	}
	return json.Marshal(memoryFields(m))
}

// UnmarshalJSON reads either form.
func (m *Memory) UnmarshalJSON(encoded []byte) error {
	if !bytes.HasPrefix(encoded, []byte("[")) {
		return json.Unmarshal(encoded, (*memoryFields)(m))
	}
	err := json.Unmarshal(encoded, &m.Seen)
	m.Wrote = slices.Clone(m.Seen)
	return err
}

type memoryFields Memory

// IsZero reports that there is nothing to keep.
func (m Memory) IsZero() bool {
	return len(m.Seen)+len(m.Wrote) == 0 && !m.Additive && m.Default == ""
}

// Observed returns the memory after a read that found have, or if cut only its start.
func (m Memory) Observed(kind *property.Kind, have property.Value, cut bool) Memory {
	if m.Seen, m.Partial = have.Digests(), cut; cut {
		return m
	}
	gone := func(digest property.Digest) bool { return !slices.Contains(m.Seen, digest) }
	// An element that returns later was put there by someone else.
	if kind.IsList() {
		m.Wrote = slices.DeleteFunc(slices.Clone(m.Wrote), gone)
	}
	m.Uploads, m.Spelt = maps.Clone(m.Uploads), maps.Clone(m.Spelt)
	maps.DeleteFunc(m.Uploads, func(digest property.Digest, _ property.Fingerprint) bool { return gone(digest) })
	maps.DeleteFunc(m.Spelt, func(_, digest property.Digest) bool { return gone(digest) })
	return m
}

func (m Memory) saw(digest property.Digest) bool   { return m.Partial || slices.Contains(m.Seen, digest) }
func (m Memory) wrote(digest property.Digest) bool { return slices.Contains(m.Wrote, digest) }
func (m Memory) holdsOwn() bool                    { return slices.ContainsFunc(m.Wrote, m.saw) }

// HoldsForeign reports whether the last read may have found anything that Terraform did not write.
func (m Memory) HoldsForeign() bool {
	return m.Partial || slices.ContainsFunc(m.Seen, func(d property.Digest) bool { return !m.wrote(d) && d != m.Default })
}

// Foreign returns the elements that Terraform did not write.
func (m Memory) Foreign(have property.Value) (foreign property.Value) {
	for i, digest := range have.Digests() {
		if !m.wrote(digest) {
			foreign = append(foreign, have[i])
		}
	}
	return foreign
}

// IsEmpty reports a cell that holds nothing, or only what its column falls back to.
func (m Memory) IsEmpty(kind *property.Kind, column notion.Column, have property.Value) bool {
	if fallback := kind.Effective(nil, column); len(fallback) > 0 && len(have) > 0 {
		return kind.Key(fallback) == kind.Key(have)
	}
	return len(have) == 0 || (m.Default != "" && len(have) == 1 && have.Digests()[0] == m.Default)
}

// HasUploaded reports an upload whose bytes the cell held at the last read.
func (m Memory) HasUploaded(element property.Element) bool {
	file, _ := property.FileOf(element)
	for _, fingerprint := range m.Uploads {
		if file.Fingerprint.Matches(fingerprint) {
			return true
		}
	}
	return false
}

// Recognize marks the hosted files that Terraform uploaded with their fingerprints.
func (m Memory) Recognize(have property.Value) property.Value {
	if len(m.Uploads) == 0 {
		return have
	}
	have = slices.Clone(have)
	for i, digest := range have.Digests() {
		if file, ok := property.FileOf(have[i]); ok {
			file.Fingerprint = m.Uploads[digest]
			have[i] = property.WithFile(have[i], file)
		}
	}
	return have
}

// Respell returns want with each element as the cell spells it, where an earlier write has shown how.
// A person who has left reads as a bare ID, which then stands for the address that no member has.
func (m Memory) Respell(want, have property.Value) property.Value {
	if len(m.Spelt) == 0 && !slices.ContainsFunc(want, property.IsUnfoundAddress) {
		return want
	}
	held, spelt := have.Digests(), slices.Clone(want)
	for i, digest := range want.Digests() {
		if h := slices.Index(held, m.Spelt[digest]); h >= 0 {
			spelt[i] = have[h]
		}
	}
	for h, element := range have {
		i := slices.IndexFunc(spelt, property.IsUnfoundAddress)
		if i >= 0 && property.IsBareUser(element) && m.saw(held[h]) && !slices.Contains(spelt.Digests(), held[h]) {
			spelt[i] = element
		}
	}
	return spelt
}

// Own makes an element Terraform's.
func (m *Memory) Own(digest property.Digest) {
	if !m.wrote(digest) {
		m.Wrote = append(slices.Clip(m.Wrote), digest)
	}
}

// noteUpload also follows a source_hash that changed while the bytes did not.
func (m *Memory) noteUpload(wanted property.Element, hosted property.Digest) {
	if file, _ := property.FileOf(wanted); file.IsUpload() && file.Fingerprint.SHA256 != "" {
		m.Uploads = with(m.Uploads, hosted, file.Fingerprint)
	}
}

// with never changes the map, which copies of a Memory share.
func with[V any](shared map[property.Digest]V, key property.Digest, value V) map[property.Digest]V {
	own := map[property.Digest]V{}
	maps.Copy(own, shared)
	own[key] = value
	return own
}
