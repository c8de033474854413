package notion

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"
)

// TokenHelp says where a token comes from.
const TokenHelp = "Create a connection at https://www.notion.so/profile/integrations, copy its token, " +
	"and set NOTION_TOKEN or the provider's token argument."

// Error is an answer other than success.
type Error struct {
	Status    int
	Code      string // empty when the answer did not come from Notion
	Message   string
	RequestID string
	// RayID is the cf-ray header, by which Notion's support finds a request that its gateway answered.
	RayID string
	// CommittedID names what a failed create made all the same.
	CommittedID ID

	retryAfter      time.Duration
	rateLimitReason string
	blockLimit      bool
}

func (e *Error) Error() string {
	if e.Code == "" {
		return fmt.Sprintf("HTTP %d: %s%s", e.Status, e.Message, e.references())
	}
	text := fmt.Sprintf("Notion answered %d %s: %s%s", e.Status, e.Code, e.Message, e.references())
	if advice := e.advice(); advice != "" {
		text += "\n\n" + advice
	}
	return text
}

// references names the ray only where Notion's own answer and request ID are not both there.
func (e *Error) references() string {
	var known []string
	if e.RequestID != "" {
		known = append(known, "request ID "+e.RequestID)
	}
	if e.RayID != "" && (e.Code == "" || e.RequestID == "") {
		known = append(known, "cf-ray "+e.RayID)
	}
	if known == nil {
		return ""
	}
	return " (" + strings.Join(known, ", ") + ")"
}

func (e *Error) advice() string {
	switch {
	case e.Status == http.StatusUnauthorized:
		return "The token was rejected. " + TokenHelp
	case e.blocked():
		return "Notion has blocked this connection, so waiting will not help. Ask Notion's support why, quoting the request ID."
	case e.blockLimit:
		return "The workspace has used up the blocks that its Notion plan allows, and deleting frees none. Upgrade the plan, then apply again."
	case e.Code == "row_limit_exceeded":
		return "The database holds as many rows as Notion allows. Delete rows or use another database, then apply again."
	case e.Status == http.StatusForbidden:
		return "Check the connection's capabilities at https://www.notion.so/profile/integrations."
	}
	return ""
}

func (e *Error) blocked() bool { return e.rateLimitReason == "public_api_request_blocked" }

// throttled reports a request that Notion turned away unread.
func (e *Error) throttled() bool { return isThrottling(e.Status) && !e.blocked() }

func isThrottling(status int) bool { return status == http.StatusTooManyRequests || status == 529 }

// transportError is a request that got no usable answer.
type transportError struct {
	reason    string
	unsent    bool // the connection was never made
	permanent bool
	stalled   bool
}

func (e *transportError) Error() string { return e.reason }

// timedOut reports a request that may have asked for too much at once.
func timedOut(err error) bool {
	var answer *Error
	if errors.As(err, &answer) {
		return answer.Status == http.StatusServiceUnavailable || answer.Status == http.StatusGatewayTimeout
	}
	var failure *transportError
	return errors.As(err, &failure) && failure.stalled
}

// HasStatus reports whether Notion itself answered with this status. A
// gateway's 404 says nothing about a page.
func HasStatus(err error, status int) bool {
	var answer *Error
	return errors.As(err, &answer) && answer.Status == status && answer.Code != ""
}

// IsNotFound reports Notion's 404, which means deleted or not shared.
func IsNotFound(err error) bool { return HasStatus(err, http.StatusNotFound) }

// IsInvalid reports a request that Notion refused as it stands.
func IsInvalid(err error) bool { return HasStatus(err, http.StatusBadRequest) }

// IsConflict reports a transaction that collided with another.
func IsConflict(err error) bool {
	var answer *Error
	return errors.As(err, &answer) && answer.Status == http.StatusConflict && answer.Code != "row_limit_exceeded"
}

// OutcomeUnknown reports whether the failed request may have been saved.
func OutcomeUnknown(err error) bool {
	var answer *Error
	if errors.As(err, &answer) {
		return answer.Status >= 500 && !answer.throttled() && !answer.blocked()
	}
	var failure *transportError
	return errors.As(err, &failure) && !failure.unsent
}

// CommittedID returns what a failed create made all the same, if Notion named it.
func CommittedID(err error) ID {
	var answer *Error
	if errors.As(err, &answer) {
		return answer.CommittedID
	}
	return ""
}
