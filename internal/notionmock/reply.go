package notionmock

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"
)

// object is a JSON object that keeps its keys in order, as Notion's order of properties is observable.
type object []field

type field struct {
	key   string
	value any
}

// tagged is Notion's form for a union: {"type": kind, kind: content}.
func tagged(kind string, content any) object {
	return object{{"type", kind}, {kind, content}}
}

func (o object) with(more ...field) object { return append(slices.Clip(o), more...) }

func nullIfEmpty(text string) any {
	if text == "" {
		return nil
	}
	return text
}

func renderEach[T any](items []T, render func(T) object) []object {
	rendered := make([]object, len(items))
	for i, item := range items {
		rendered[i] = render(item)
	}
	return rendered
}

const (
	utcLayout    = "2006-01-02T15:04:05.000Z"
	offsetLayout = "2006-01-02T15:04:05.000-07:00"
)

func minuteStamp(t time.Time) string { return t.Truncate(time.Minute).Format(utcLayout) }

// appendJSON writes a nil object as null and a nil list as [].
func appendJSON(out []byte, value any) []byte {
	switch v := value.(type) {
	case nil:
		return append(out, "null"...)
	case bool:
		return strconv.AppendBool(out, v)
	case string:
		return appendString(out, v)
	case object:
		if v == nil {
			return append(out, "null"...)
		}
		out = append(out, '{')
		for i, f := range v {
			if i > 0 {
				out = append(out, ',')
			}
			out = appendJSON(append(appendString(out, f.key), ':'), f.value)
		}
		return append(out, '}')
	case []object:
		out = append(out, '[')
		for i, item := range v {
			if i > 0 {
				out = append(out, ',')
			}
			out = appendJSON(out, item)
		}
		return append(out, ']')
	default:
		return appendMarshalled(out, v)
	}
}

func appendString(out []byte, text string) []byte {
	for i := range len(text) {
		if b := text[i]; b < ' ' || b > '~' || b == '"' || b == '\\' {
			return appendMarshalled(out, text)
		}
	}
	return append(append(append(out, '"'), text...), '"')
}

func appendMarshalled(out []byte, value any) []byte {
	encoded, err := json.Marshal(value)
	if err != nil {
		// Infinity and NaN, which JavaScript also writes as null.
		return append(out, "null"...)
	}
	return append(out, encoded...)
}

type reply struct {
	status     int
	body       object
	retryAfter int
	createdID  string
}

func (r reply) encode(requestID string) []byte {
	return appendJSON(make([]byte, 0, 4096), r.body.with(field{"request_id", requestID}))
}

// writeHeader returns the body that the header announces.
func (r reply) writeHeader(w http.ResponseWriter) []byte {
	requestID := uuid.NewString()
	body := r.encode(requestID)
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	w.Header().Set("X-Notion-Request-Id", requestID)
	if r.retryAfter > 0 {
		w.Header().Set("Retry-After", strconv.Itoa(r.retryAfter))
	}
	w.WriteHeader(r.status)
	return body
}

func (r reply) write(w http.ResponseWriter) {
	// A failed write means that the client has gone.
	_, _ = w.Write(r.writeHeader(w))
}

type apiError struct {
	status         int
	code, message  string
	retryAfter     int
	additionalData map[string]any
}

func (e *apiError) reply() reply {
	body := object{{"object", "error"}, {"status", e.status}, {"code", e.code}, {"message", e.message}}
	if len(e.additionalData) > 0 {
		body = body.with(field{"additional_data", e.additionalData})
	}
	return reply{status: e.status, body: body, retryAfter: e.retryAfter}
}

func badRequest(code, format string, args ...any) *apiError {
	return &apiError{status: http.StatusBadRequest, code: code, message: fmt.Sprintf(format, args...)}
}

var stockErrors = map[int]struct{ code, message string }{
	400: {"validation_error", "The request failed validation."},
	401: {"unauthorized", "API token is invalid."},
	403: {"restricted_resource", "Insufficient permissions for this endpoint."},
	404: {"object_not_found", "Could not find the object. Make sure the relevant pages and databases are shared with your integration."},
	406: {"row_limit_exceeded", "This database has reached its row limit."},
	409: {"conflict_error", "Conflict occurred while saving. Please try again."},
	429: {"rate_limited", "You have been rate limited. Please try again later."},
	502: {"bad_gateway", "Notion encountered an issue while attempting to complete this request."},
	503: {"service_unavailable", "Notion is unavailable, please try again later."},
	504: {"gateway_timeout", "Notion timed out while attempting to complete this request."},
	529: {"service_overload", "Notion is temporarily overloaded. Please try again later."},
}

func stockError(status int) *apiError {
	stock := stockErrors[status]
	return &apiError{
		status:  status,
		code:    cmp.Or(stock.code, "internal_server_error"),
		message: cmp.Or(stock.message, "Unexpected error occurred."),
	}
}
