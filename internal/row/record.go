package row

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Record is a resource's private data: who wrote what, and what the plan saw.
// It holds digests, since other people's values do not belong in state.
// Its JSON is part of the state format.
type Record struct {
	Parent     notion.Parent `json:"parent"`
	LastEdited time.Time     `json:"last_edited,omitzero"`
	Adopted    bool          `json:"adopted,omitempty"`
	// Unread marks a plan made without reading the page, which showed only its diff.
	Unread bool `json:"unread,omitempty"`
	// Columns remembers which column each key meant, to tell a rename from a removal.
	Columns map[string]notion.ColumnID `json:"columns,omitempty"`
	Cells   map[notion.ColumnID]Memory `json:"cells,omitempty"`
	Body    BodyMemory                 `json:"body,omitzero"`
}

// Memory is what is remembered of one cell, managed or not.
type Memory struct {
	// Seen lists the elements at the last read. An apply removes no others.
	Seen []property.Digest `json:"seen,omitempty"`
	// Cut marks a list of which Seen has only the start.
	Cut bool `json:"cut,omitempty"`
	// Wrote lists the elements that Terraform put there.
	Wrote    []property.Digest `json:"wrote,omitempty"`
	Additive bool              `json:"additive,omitempty"`
	// Default is what the column fell back to when it was emptied.
	Default property.Digest `json:"default,omitempty"`
	// Uploads says which bytes each hosted file came from. Notion does not.
	Uploads map[property.Digest]property.Fingerprint `json:"uploads,omitempty"`
}

// MarshalJSON writes a cell that holds just what Terraform wrote as a bare list. Most
// do, and Terraform copies the state of every instance of a resource once for each.
func (m Memory) MarshalJSON() ([]byte, error) {
	if len(m.Seen) > 0 && slices.Equal(m.Seen, m.Wrote) && !m.Cut && !m.Additive && m.Default == "" && len(m.Uploads) == 0 {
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

func (m Memory) wrote(digest property.Digest) bool { return slices.Contains(m.Wrote, digest) }

// holdsForeign reports whether the last read found anything that Terraform did not write.
func (m Memory) holdsForeign() bool {
	return m.Cut || slices.ContainsFunc(m.Seen, func(d property.Digest) bool { return !m.wrote(d) && d != m.Default })
}

func (m *Memory) addWrote(digest property.Digest) {
	if !m.wrote(digest) {
		m.Wrote = append(slices.Clip(m.Wrote), digest)
	}
}

func (m *Memory) addUpload(digest property.Digest, fingerprint property.Fingerprint) {
	uploads := map[property.Digest]property.Fingerprint{}
	maps.Copy(uploads, m.Uploads)
	uploads[digest] = fingerprint
	m.Uploads = uploads
}

// Recognize marks the hosted files that Terraform uploaded with their fingerprints.
func (m Memory) Recognize(value property.Value) property.Value {
	if len(m.Uploads) == 0 {
		return value
	}
	value = slices.Clone(value)
	for i, digest := range value.Digests() {
		if file, ok := property.FileOf(value[i]); ok {
			file.Fingerprint = m.Uploads[digest]
			value[i] = property.WithFile(value[i], file)
		}
	}
	return value
}

func (r Record) clone() Record {
	columns, cells := map[string]notion.ColumnID{}, map[notion.ColumnID]Memory{}
	maps.Copy(columns, r.Columns)
	maps.Copy(cells, r.Cells)
	r.Columns, r.Cells = columns, cells
	return r
}

// observe notes what every cell holds, since any may come under management in this plan.
func (r *Record) observe(page *workspace.Page) {
	r.Parent, r.LastEdited, r.Unread = page.Parent, page.LastEditedTime, false
	cells := map[notion.ColumnID]Memory{}
	for id, cell := range page.Cells {
		kind := property.ForColumn(cell.Type)
		if kind == nil {
			continue
		}
		// A value that cannot be read is an error only where it is managed.
		value, _ := page.Value(id)
		memory := r.Cells[id]
		memory.Seen, memory.Cut = value.Digests(), page.IsCut(id)
		gone := func(digest property.Digest) bool { return !slices.Contains(memory.Seen, digest) }
		// An element that returns later was put there by someone else.
		if kind.IsList() && !memory.Cut {
			memory.Wrote = slices.DeleteFunc(slices.Clone(memory.Wrote), gone)
		}
		memory.Uploads = maps.Clone(memory.Uploads)
		maps.DeleteFunc(memory.Uploads, func(digest property.Digest, _ property.Fingerprint) bool { return gone(digest) })
		if len(memory.Seen)+len(memory.Wrote) > 0 || memory.Additive || memory.Default != "" {
			cells[id] = memory
		}
	}
	r.Cells = cells
}

// followKeys renumbers for a table where the keys' columns are all that is known to correspond.
func (r *Record) followKeys(table *workspace.Schema) {
	newIDs := map[notion.ColumnID]notion.ColumnID{}
	for key, id := range r.Columns {
		if column, ok := table.Find(key); ok {
			newIDs[id] = column.ID
		}
	}
	r.renumber(newIDs)
}

// renumber follows a page into another table, where its columns have other IDs.
func (r *Record) renumber(newIDs map[notion.ColumnID]notion.ColumnID) {
	cells := map[notion.ColumnID]Memory{}
	for _, column := range workspace.PageColumns {
		newIDs[column.ID] = column.ID
	}
	for from, to := range newIDs {
		cells[to] = r.Cells[from]
	}
	r.Cells = cells
	for key, id := range r.Columns {
		if r.Columns[key] = newIDs[id]; newIDs[id] == "" {
			delete(r.Columns, key)
		}
	}
}
