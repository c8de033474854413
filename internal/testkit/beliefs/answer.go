package beliefs

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Answer is what Notion said to one request.
type Answer struct {
	Status int

	t       *testing.T
	request string
	body    any
}

func (a Answer) describe() string {
	if a.Status < http.StatusMultipleChoices {
		return fmt.Sprintf("%s got %d", a.request, a.Status)
	}
	return fmt.Sprintf("%s got %d: %s", a.request, a.Status, a.Text("message"))
}

// OK ends the trial unless the request succeeded.
func (a Answer) OK() Answer {
	a.t.Helper()
	if a.Status >= http.StatusMultipleChoices {
		a.t.Fatal(a.describe())
	}
	return a
}

// Refused checks that the status is one of these.
func (a Answer) Refused(statuses ...int) Answer {
	a.t.Helper()
	if !slices.Contains(statuses, a.Status) {
		a.t.Errorf("%s, want one of %v", a.describe(), statuses)
	}
	return a
}

// Says checks that the request succeeded, and the Text of a path.
func (a Answer) Says(path, want string) Answer {
	a.t.Helper()
	if got := a.OK().Text(path); got != want {
		a.t.Errorf("%s: %s is %+q, want %+q", a.request, path, got, want)
	}
	return a
}

// Text follows a dotted path of keys and indexes, in which "#" is a length and "*" is every element.
// A list reads as "[a b]", and what is not there as "absent".
func (a Answer) Text(path string) string { return textAt(a.body, strings.Split(path, ".")) }

func textAt(value any, path []string) string {
	if len(path) == 0 {
		if value == nil {
			return "null"
		}
		return fmt.Sprint(value)
	}
	switch found := value.(type) {
	case map[string]any:
		if next, ok := found[path[0]]; ok {
			return textAt(next, path[1:])
		}
	case []any:
		switch index, err := strconv.Atoi(path[0]); {
		case path[0] == "#":
			return strconv.Itoa(len(found))
		case path[0] == "*":
			texts := make([]string, len(found))
			for i, element := range found {
				texts[i] = textAt(element, path[1:])
			}
			return fmt.Sprint(texts)
		case err == nil && index < len(found):
			return textAt(found[index], path[1:])
		}
	}
	return "absent"
}
