package notionmock

import (
	"fmt"
	"math"
	"net/http"
	"net/url"
	"time"
)

// call is one request being handled, under the server's lock.
//
// Its error is sticky: readers note the first problem and return zero values. A handler
// reads the whole request, checks failed, and only then changes anything, so a refused
// request leaves no trace.
type call struct {
	*Server
	now         time.Time
	actor       *user
	asColleague bool
	path, body  input
	query       url.Values
	form        *uploadForm
	// fault may be nil.
	fault *Fault

	// asOf, when set, is the moment that a lagging index shows.
	asOf time.Time
	// evaluating holds the computed columns in progress, to break cycles.
	evaluating []*column
	// attached holds the files to keep if the call succeeds.
	attached []*hostedFile

	err       *apiError
	status    int
	createdID string
}

func (c *call) failed() bool { return c.err != nil }

func (c *call) fail(err *apiError) {
	if c.err == nil {
		c.err = err
	}
}

func (c *call) refuse(format string, args ...any) {
	c.fail(badRequest("validation_error", format, args...))
}

func (c *call) notFound(kind, id string) {
	c.notFoundBecause(kind, id,
		fmt.Sprintf("Make sure the relevant pages and databases are shared with your integration %q.", c.bot.name))
}

func (c *call) notFoundBecause(kind, id, advice string) {
	c.fail(&apiError{
		status: http.StatusNotFound, code: "object_not_found",
		message:        fmt.Sprintf("Could not find %s with ID: %s. %s", kind, id, advice),
		additionalData: map[string]any{"integration_id": c.bot.id},
	})
}

const (
	referenceLimit = 25
	unlimited      = math.MaxInt
)

// pageLimit is how many references a page object shows of one property.
func (c *call) pageLimit() int {
	if c.asColleague {
		return unlimited
	}
	return referenceLimit
}

// lagBehind makes the rest of the call see rows as the query index does.
func (c *call) lagBehind() {
	if c.queryLag > 0 && !c.asColleague {
		c.asOf = c.now.Add(-c.queryLag)
	}
}
