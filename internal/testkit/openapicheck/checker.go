// Package openapicheck holds the requests that the mock logged against Notion's OpenAPI document.
package openapicheck

import (
	"bytes"
	"errors"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

const documentURL = "urn:notion:openapi"

// Checker is safe for concurrent use.
type Checker struct {
	operations []operation
}

type operation struct {
	method    string
	segments  []string
	queryKeys []string
	// body is nil if the operation takes no JSON.
	body      *jsonschema.Schema
	multipart bool
}

// Load reads and compiles the document, which is slow enough to do once.
func Load(path string) (*Checker, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	checker, err := compile(text)
	if err != nil {
		return nil, fmt.Errorf("loading %s: %w", path, err)
	}
	return checker, nil
}

func compile(text []byte) (*Checker, error) {
	parsed, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	document, _ := parsed.(jsonObject)
	if err := addNewerFields(document); err != nil {
		return nil, err
	}
	for _, schema := range at(document, "components", "schemas") {
		tighten(schema)
	}
	for pattern, methods := range at(document, "paths") {
		for method := range at(methods) {
			seal(at(document, bodyPath(method, pattern)...))
		}
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(documentURL, document); err != nil {
		return nil, err
	}
	checker := &Checker{}
	for pattern, methods := range at(document, "paths") {
		for method := range at(methods) {
			op, err := compileOperation(compiler, document, method, pattern)
			if err != nil {
				return nil, fmt.Errorf("%s %s: %w", method, pattern, err)
			}
			checker.operations = append(checker.operations, op)
		}
	}
	// A literal segment sorts before "{", so /v1/users/me is tried before /v1/users/{user_id}.
	slices.SortFunc(checker.operations, func(a, b operation) int { return slices.Compare(a.segments, b.segments) })
	return checker, nil
}

func compileOperation(compiler *jsonschema.Compiler, document jsonObject, method, pattern string) (operation, error) {
	described := at(document, "paths", pattern, method)
	op := operation{
		method: strings.ToUpper(method), segments: strings.Split(pattern, "/"),
		queryKeys: slices.Clone(newerQueryKeys[method+" "+pattern]),
		multipart: at(described, "requestBody", "content", "multipart/form-data") != nil,
	}
	parameters, _ := described["parameters"].([]any)
	for _, parameter := range parameters {
		if name, ok := at(parameter)["name"].(string); ok && at(parameter)["in"] == "query" {
			op.queryKeys = append(op.queryKeys, name)
		}
	}
	if at(document, bodyPath(method, pattern)...) == nil {
		return op, nil
	}
	var err error
	op.body, err = compiler.Compile(documentURL + "#" + pointer(bodyPath(method, pattern)))
	return op, err
}

// Check validates a request's route, version header, query keys and JSON body.
func (c *Checker) Check(r notionmock.Request) error {
	if err := c.check(r); err != nil {
		return fmt.Errorf("%s %s: %w", r.Method, r.Path, err)
	}
	return nil
}

func (c *Checker) check(r notionmock.Request) error {
	segments := strings.Split(r.Path, "/")
	found := slices.IndexFunc(c.operations, func(op operation) bool { return op.matches(r.Method, segments) })
	if found < 0 {
		return errors.New("no such operation")
	}
	op := c.operations[found]
	if version := r.Header.Get("Notion-Version"); version != notionmock.APIVersion {
		return fmt.Errorf("the Notion-Version header is %q, not %q", version, notionmock.APIVersion)
	}
	query, err := url.ParseQuery(r.Query)
	if err != nil {
		return err
	}
	for key := range query {
		if !slices.Contains(op.queryKeys, key) {
			return fmt.Errorf("unknown query key %q", key)
		}
	}
	if op.multipart && !strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/form-data") {
		return errors.New("the body has to be multipart/form-data")
	}
	return op.checkBody(r.Body)
}

func (op operation) matches(method string, segments []string) bool {
	return method == op.method && slices.EqualFunc(op.segments, segments, func(want, got string) bool {
		return want == got || (strings.HasPrefix(want, "{") && got != "")
	})
}

func (op operation) checkBody(text []byte) error {
	if len(text) == 0 {
		text = []byte("{}")
	}
	body, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		return fmt.Errorf("the body is not JSON: %w", err)
	}
	if op.body == nil {
		if fields, ok := body.(jsonObject); !ok || len(fields) > 0 {
			return errors.New("the operation takes no JSON body")
		}
		return nil
	}
	var invalid *jsonschema.ValidationError
	if err := op.body.Validate(body); !errors.As(err, &invalid) {
		return err
	}
	return fmt.Errorf("%s\nin %.2000s", deepestCauses(invalid), text)
}

// deepestCauses picks from the hundreds of complaints, one for each branch of each union,
// those of the branches that got furthest into the body.
func deepestCauses(invalid *jsonschema.ValidationError) string {
	const shown = 4
	var causes []string
	depth := -1
	var visit func(*jsonschema.ValidationError)
	visit = func(e *jsonschema.ValidationError) {
		for _, cause := range e.Causes {
			visit(cause)
		}
		if len(e.Causes) > 0 || len(e.InstanceLocation) < depth {
			return
		}
		if len(e.InstanceLocation) > depth {
			causes, depth = nil, len(e.InstanceLocation)
		}
		causes = append(causes, strings.Replace(e.Error(), "false schema", "unknown key", 1))
	}
	visit(invalid)
	slices.Sort(causes)
	causes = slices.Compact(causes)
	return strings.Join(causes[:min(shown, len(causes))], "; ")
}
