package openapicheck

import (
	"fmt"
	"strings"
)

// This file lists what Notion has documented since the OpenAPI document of April 2026.

var newerQueryKeys = map[string][]string{
	// Create and update can trim their reply, as retrieve can.
	"post /v1/pages":            {"filter_properties"},
	"patch /v1/pages/{page_id}": {"filter_properties"},
	// Selects the second Markdown dialect.
	"get /v1/pages/{page_id}/markdown": {"markdown_version"},
}

var newerBodyFields = []struct {
	object []string
	name   string
	// schema makes a new one each time, since loading changes it.
	schema func() jsonObject
}{
	// Selects the second Markdown dialect.
	{bodyPath("post", "/v1/pages"), "markdown_version", oneOf("v1", "v2")},
	{bodyPath("patch", "/v1/pages/{page_id}/markdown"), "markdown_version", oneOf("v1", "v2")},
	// Keeps a write from notifying people.
	{bodyPath("post", "/v1/pages"), "notifications", silence},
	{bodyPath("patch", "/v1/pages/{page_id}"), "notifications", silence},
	// Brings archived rows into a query.
	{bodyPath("post", "/v1/data_sources/{data_source_id}/query"), "archive_status", oneOf("active", "archived", "all")},
	// Puts a status option into a group.
	{optionPath("statusPropertyConfigRequest"), "group", oneOf("To-do", "In progress", "Complete")},
	{optionPath("statusPropertyConfigUpdateRequest"), "group", oneOf("To-do", "In progress", "Complete")},
}

func oneOf(choices ...any) func() jsonObject {
	return func() jsonObject { return jsonObject{"enum": choices} }
}

func silence() jsonObject {
	return jsonObject{"type": "object", "required": []any{"mode"}, "properties": jsonObject{"mode": jsonObject{"const": "silent"}}}
}

func optionPath(schema string) []string {
	return []string{"components", "schemas", schema, "properties", "options", "items"}
}

func addNewerFields(document jsonObject) error {
	for _, field := range newerBodyFields {
		object := at(document, field.object...)
		if object == nil {
			return fmt.Errorf("the document has no %s", strings.Join(field.object, " > "))
		}
		if at(object, "properties") == nil {
			object["properties"] = jsonObject{}
		}
		at(object, "properties")[field.name] = field.schema()
	}
	// A place is emptied with null, like the other single values.
	allowNullPlace(at(document, bodyPath("post", "/v1/pages")...))
	allowNullPlace(at(document, bodyPath("patch", "/v1/pages/{page_id}")...))
	return nil
}

func allowNullPlace(body jsonObject) {
	kinds, _ := at(body, "properties", "properties", "additionalProperties")["anyOf"].([]any)
	for _, kind := range kinds {
		if place := at(kind, "properties", "place"); place != nil {
			place["type"] = []any{"object", "null"}
		}
	}
}
