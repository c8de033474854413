package notion

import "context"

// Template is one of a table's templates.
type Template struct {
	ID        ID     `json:"id"`
	Name      string `json:"name"`
	IsDefault bool   `json:"is_default"`
}

// TemplateChoice names the template of a new page: any page by its ID, or the table's default if ID is "".
// Notion answers before it applies the template, and gives no sign when it has.
type TemplateChoice struct {
	ID ID
}

// MarshalJSON adds the type.
func (t TemplateChoice) MarshalJSON() ([]byte, error) {
	if t.ID == "" {
		return []byte(`{"type":"default"}`), nil
	}
	return Encode(map[string]ID{"type": "template_id", "template_id": t.ID})
}

// Templates lists a table's templates.
func (c *Client) Templates(ctx context.Context, dataSource ID) ([]Template, error) {
	var all []Template
	err := readPages(func(cursor string) (paging, error) {
		if cursor == "" {
			all = nil
		}
		var page templateList
		err := c.do(ctx, pageRequest("/data_sources/"+dataSource.escaped()+"/templates", cursor), &page)
		all = append(all, page.Templates...)
		return page.paging, err
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// templateList is the one reply of Notion's that has no "object" key.
type templateList struct {
	Templates []Template `json:"templates"`
	paging
}

// hallmark is a key that tells Notion's reply from any other JSON.
func hallmark(reply any) []byte {
	if _, ok := reply.(*templateList); ok {
		return []byte(`"templates"`)
	}
	return []byte(`"object"`)
}
