package rows

import (
	"encoding/json"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
)

// Record is a resource's private data. It says once what each row's own record would repeat. Its JSON is part of the state format.
type Record struct {
	Table notion.Parent `json:"table"`
	// Headers says which column each header in state meant, so that state is read without the settings that it was written with.
	Headers map[string]columnRecord `json:"headers,omitempty"`
	Rows    map[notion.ID]rowRecord `json:"rows,omitempty"`
	// Key lists the columns whose text the rows' keys are. It is empty where the configuration gave the keys.
	Key []notion.ColumnID `json:"key,omitempty"`
	// Others lists the table's other rows at the last refresh, if Surveyed. An exclusive apply trashes no later ones.
	Others   []notion.ID `json:"others,omitempty"`
	Surveyed bool        `json:"surveyed,omitempty"`
	// Members holds those whom the data named at the last apply.
	Members map[notion.ID]memberRecord `json:"members,omitempty"`
	// Warned passes from a plan to destroy, which has named what goes to the Trash, to its apply.
	Warned bool `json:"warned,omitempty"`
}

type columnRecord struct {
	ID      notion.ColumnID `json:"id"`
	Name    string          `json:"name"`
	Type    string          `json:"type"`
	Initial bool            `json:"initial,omitempty"`
}

type memberRecord struct {
	Name  string `json:"name,omitempty"`
	Email string `json:"email,omitempty"`
}

// rowRecord has short names, since there may be a hundred thousand.
type rowRecord struct {
	Edited int64 `json:"e,omitempty"`
	// Cells stays encoded until its row has its turn, which takes a tenth of the memory.
	Cells   json.RawMessage `json:"c,omitempty"`
	Adopted bool            `json:"adopted,omitempty"`
	InTrash bool            `json:"in_trash,omitempty"`
	// Meant holds the elements of each cell whose text in state is not enough to tell them: by ID, by hash, or in plain notation.
	Meant map[notion.ColumnID][]string `json:"m,omitempty"`
	// Implied is the header of the key's column, if the row leaves it out and so has its key there.
	Implied string `json:"i,omitempty"`
	// Away is set for a row that someone has moved out of the table.
	Away *awayRecord `json:"away,omitempty"`
}

type awayRecord struct {
	Parent  notion.Parent              `json:"parent"`
	Columns map[string]notion.ColumnID `json:"columns,omitempty"`
}

// unpack returns the row's own record. columns holds the table's, by name.
func (r rowRecord) unpack(table notion.Parent, columns map[string]notion.ColumnID) row.Record {
	record := row.Record{Parent: table, Adopted: r.Adopted, Columns: columns}
	_ = json.Unmarshal(r.Cells, &record.Cells) // with no memory of a cell, nothing is taken out of it
	if r.Edited != 0 {
		record.LastEdited = time.Unix(r.Edited, 0)
	}
	if r.Away != nil {
		record.Parent, record.Columns = r.Away.Parent, r.Away.Columns
	}
	return record
}

func (r *rowRecord) pack(table notion.Parent, record row.Record) {
	r.Cells, _ = json.Marshal(record.Cells) // digests and flags always encode
	r.Adopted, r.Edited, r.Away = record.Adopted, max(record.LastEdited.Unix(), 0), nil
	if record.Parent.DataSourceID != table.DataSourceID {
		r.Away = &awayRecord{record.Parent, record.Columns}
	}
}
