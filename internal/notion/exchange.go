package notion

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

const (
	// An interrupted write gets this long to be answered, so that state can record it.
	interruptGrace = 10 * time.Second
	// A file's part may crawl where JSON would not.
	uploadPatience = 10
)

// exchange makes one attempt.
func (c *Client) exchange(ctx context.Context, r request, reply any) error {
	ctx, release := c.attemptContext(ctx, r)
	defer release()
	outgoing, err := c.compose(ctx, r)
	if err != nil {
		return err
	}
	response, err := c.http.Do(outgoing)
	if err != nil {
		return c.describeFailure(err)
	}
	defer func() { _ = response.Body.Close() }()
	c.answered.Store(true)
	c.noteServerTime(response.Header)
	tflog.Debug(ctx, "Notion answered", map[string]any{
		"method": r.method, "path": r.path, "status": response.StatusCode,
		"request_id": c.scrub(response.Header.Get("X-Notion-Request-Id")),
	})

	body, err := io.ReadAll(io.LimitReader(response.Body, MaxReplyBytes+1))
	switch {
	case len(body) > MaxReplyBytes:
		return &transportError{permanent: true, reason: fmt.Sprintf("the reply is over %d MiB, the most that the provider reads", MaxReplyBytes>>20)}
	case err != nil && !isThrottling(response.StatusCode):
		return &transportError{stalled: errors.Is(err, context.DeadlineExceeded), reason: "Notion's reply was cut off: " + c.scrub(err.Error())}
	case response.StatusCode >= 300:
		return c.describeRefusal(response, body)
	}
	return c.decodeReply(body, reply)
}

func (c *Client) attemptContext(parent context.Context, r request) (context.Context, func()) {
	timeout := c.config.StallTimeout
	if r.form != nil {
		return context.WithTimeout(parent, uploadPatience*timeout)
	}
	if r.method == http.MethodGet || r.isQuery {
		return context.WithTimeout(parent, timeout)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(parent), timeout)
	stop := context.AfterFunc(parent, func() { time.AfterFunc(interruptGrace, cancel) })
	return ctx, func() { stop(); cancel() }
}

func (c *Client) compose(ctx context.Context, r request) (*http.Request, error) {
	// The transport's own refusal would look like a dropped connection, and be retried.
	if strings.ContainsFunc(c.config.Token, unicode.IsControl) {
		return nil, fmt.Errorf("the token holds a line break or another control character. %s", TokenHelp)
	}
	target := c.config.BaseURL + "/v1" + r.path
	if len(r.query) > 0 {
		target += "?" + r.query.Encode()
	}
	var body io.Reader
	var contentType string
	var length int64
	switch {
	case r.form != nil:
		body, contentType, length = r.form()
	case r.body != nil:
		encoded, err := Encode(r.body)
		if err != nil {
			return nil, err
		}
		body, contentType, length = bytes.NewReader(encoded), "application/json", int64(len(encoded))
	}
	outgoing, err := http.NewRequestWithContext(ctx, r.method, target, body)
	if err != nil {
		return nil, err
	}
	outgoing.ContentLength = length
	outgoing.Header.Set("Authorization", "Bearer "+c.config.Token)
	outgoing.Header.Set("Notion-Version", APIVersion)
	outgoing.Header.Set("User-Agent", c.config.UserAgent)
	if contentType != "" {
		outgoing.Header.Set("Content-Type", contentType)
	}
	return outgoing, nil
}

// Encode returns a body as it is sent. HTML escapes would count against MaxRequestBytes.
func Encode(body any) ([]byte, error) {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(body); err != nil {
		return nil, fmt.Errorf("encoding the request: %w", err)
	}
	return buffer.Bytes(), nil
}

func (c *Client) decodeReply(body []byte, reply any) error {
	if bytes.HasPrefix(bytes.TrimSpace(body), []byte("<")) {
		return &transportError{permanent: true, reason: "the reply was an HTML page, not Notion's JSON. Check base_url and any proxy on the way"}
	}
	err := json.Unmarshal(body, reply)
	var syntax *json.SyntaxError
	switch {
	case errors.As(err, &syntax):
		return &transportError{reason: "Notion's reply was cut off or is not JSON"}
	case err != nil:
		return &transportError{permanent: true, reason: "Notion's reply has an unexpected shape: " + c.scrub(err.Error())}
	case !bytes.Contains(body, hallmark(reply)):
		// Any JSON object decodes, and would pass for an empty list or a page with no ID.
		return &transportError{permanent: true, reason: "the reply is JSON, but not Notion's. Check base_url and any proxy on the way"}
	}
	return nil
}

func (c *Client) describeFailure(err error) error {
	var wrapped *url.Error
	if errors.As(err, &wrapped) {
		err = wrapped.Err
	}
	var network *net.OpError
	var certificate *tls.CertificateVerificationError
	untrusted := errors.As(err, &certificate) || errors.Is(err, http.ErrSchemeMismatch)
	if untrusted || (errors.As(err, &network) && (network.Op == "dial" || network.Op == "proxyconnect")) {
		return &transportError{unsent: true, permanent: untrusted, reason: fmt.Sprintf(
			"could not connect to %s: %s. Check the network, and base_url or NOTION_BASE_URL", c.config.BaseURL, c.scrub(err.Error()))}
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return &transportError{stalled: true, reason: "Notion did not answer in time"}
	}
	return &transportError{reason: "the connection ended before Notion answered: " + c.scrub(err.Error())}
}

func (c *Client) describeRefusal(response *http.Response, body []byte) *Error {
	var wire struct {
		Object    string                     `json:"object"`
		Code      string                     `json:"code"`
		Message   string                     `json:"message"`
		RequestID string                     `json:"request_id"`
		Data      map[string]json.RawMessage `json:"additional_data"`
	}
	// A body that is not Notion's leaves Code empty, which is handled below.
	if _ = json.Unmarshal(body, &wire); wire.Object != "error" {
		wire.Code = ""
	}
	extra := func(key string) (text string) {
		_ = json.Unmarshal(wire.Data[key], &text)
		return text
	}
	if wire.RequestID == "" {
		wire.RequestID = response.Header.Get("X-Notion-Request-Id")
	}
	refusal := &Error{
		Status: response.StatusCode, Code: c.scrub(wire.Code), Message: c.scrub(wire.Message), RequestID: c.scrub(wire.RequestID),
		RayID:           c.scrub(response.Header.Get("Cf-Ray")),
		retryAfter:      max(c.parseRetryAfter(response.Header.Get("Retry-After")), c.parseRetryAfter(extra("retry_after"))),
		rateLimitReason: extra("rate_limit_reason"),
		blockLimit:      extra("block_limit") != "",
	}
	refusal.CommittedID, _ = ParseID(extra("committed_resource_id"))
	switch {
	case response.StatusCode < 400:
		refusal.Code, refusal.Message = "", "the server redirected the request, and the provider follows no redirects. Set base_url to the API's own origin"
	case refusal.Code == "" && bytes.Contains(bytes.ToLower(body), []byte("<html")):
		refusal.Message = "a gateway or proxy sent an HTML error page in place of Notion's answer"
	case refusal.Code == "":
		refusal.Message = "the reply holds no Notion error, so a gateway or proxy probably sent it"
	}
	return refusal
}

func (c *Client) parseRetryAfter(text string) time.Duration {
	if seconds, err := strconv.ParseUint(text, 10, 31); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(text); err == nil {
		return max(date.Sub(c.ServerTime()), 0)
	}
	return 0
}
