package openapicheck

import (
	"net/url"
	"strings"
)

type jsonObject = map[string]any

// at returns nil if the path does not lead to an object.
func at(value any, path ...string) jsonObject {
	found, _ := value.(jsonObject)
	for _, key := range path {
		found, _ = found[key].(jsonObject)
	}
	return found
}

func bodyPath(method, pattern string) []string {
	return []string{"paths", pattern, method, "requestBody", "content", "application/json", "schema"}
}

func pointer(path []string) string {
	var text strings.Builder
	for _, key := range path {
		text.WriteString("/" + url.PathEscape(strings.NewReplacer("~", "~0", "/", "~1").Replace(key)))
	}
	return text.String()
}

// seal makes unknown keys an error in a schema that describes a whole value. The document
// leaves most objects open, and closing each part of an allOf would make the parts refuse each other.
func seal(schema jsonObject) {
	if schema == nil {
		return
	}
	tighten(schema)
	schema["unevaluatedProperties"] = false
	// Each branch of a bare union is a whole value too. Left open, a lax branch would hide why the right one failed.
	if branches, ok := schema["anyOf"].([]any); ok && schema["properties"] == nil && schema["allOf"] == nil {
		for _, branch := range branches {
			at(branch)["unevaluatedProperties"] = false
		}
	}
}

// tighten seals every value below a schema. It also reads oneOf as anyOf: the document's
// branches overlap, so that an option with both a name and an ID would match two and fail.
func tighten(value any) {
	schema := at(value)
	if branches, ok := schema["oneOf"]; ok && schema["anyOf"] == nil {
		schema["anyOf"] = branches
		delete(schema, "oneOf")
	}
	for _, keyword := range []string{"allOf", "anyOf", "oneOf"} {
		parts, _ := schema[keyword].([]any)
		for _, part := range parts {
			tighten(part)
		}
	}
	for _, property := range at(schema, "properties") {
		seal(at(property))
	}
	seal(at(schema, "items"))
	seal(at(schema, "additionalProperties"))
}
