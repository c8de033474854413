// Package notion speaks HTTP to the Notion API: one request path, pacing,
// retries, paging and typed errors. It knows nothing of what values mean.
package notion

import (
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"sync/atomic"
	"time"
)

const (
	// APIVersion is sent as Notion-Version.
	APIVersion = "2026-03-11"
	// DefaultBaseURL is the live service.
	DefaultBaseURL = "https://api.notion.com"
	// DefaultRetryTimeout is how long one operation may wait and retry.
	DefaultRetryTimeout = 10 * time.Minute
	// MaxReplyBytes bounds the memory that one reply can take.
	MaxReplyBytes = 64 << 20
	// MaxRequestBytes is the largest JSON body that Notion accepts.
	MaxRequestBytes = 500_000

	// Notion gives up on a request after 60 s, so a longer silence is a stall.
	defaultStallTimeout = 65 * time.Second
)

// Config holds a Client's settings. Zero values take defaults, bar Token.
type Config struct {
	Token             string
	BaseURL           string
	UserAgent         string
	RequestsPerMinute int
	RetryTimeout      time.Duration
	StallTimeout      time.Duration
	Clock             Clock
	// Silent asks Notion to notify nobody of page creates and updates. No other route takes the wish.
	Silent bool
}

// Client is safe for concurrent use. Its workers share one rate limit.
type Client struct {
	config Config
	http   *http.Client
	pacer  *pacer
	// serverTime is the latest Date header, in Unix seconds.
	serverTime atomic.Int64
	answered   atomic.Bool
}

// New returns a client, or an error if the base URL is unsafe to send a token to.
func New(config Config) (*Client, error) {
	if config.BaseURL == "" {
		config.BaseURL = DefaultBaseURL
	}
	origin, err := ParseBaseURL(config.BaseURL)
	if err != nil {
		return nil, err
	}
	// A token read from a file ends in a newline.
	config.BaseURL, config.Token = origin, strings.TrimSpace(config.Token)
	if config.RetryTimeout == 0 {
		config.RetryTimeout = DefaultRetryTimeout
	}
	if config.StallTimeout == 0 {
		config.StallTimeout = defaultStallTimeout
	}
	if config.Clock == nil {
		config.Clock = systemClock{}
	}
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost = 32
	return &Client{
		config: config,
		pacer:  newPacer(config.RequestsPerMinute),
		http: &http.Client{
			Transport:     transport,
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}, nil
}

// ParseBaseURL returns the origin, which must use HTTPS, or HTTP on loopback.
func ParseBaseURL(text string) (string, error) {
	parsed, err := url.Parse(strings.TrimSpace(text))
	if err != nil || parsed.Hostname() == "" || (parsed.Scheme != "https" && parsed.Scheme != "http") {
		return "", errors.New("it is not a URL such as https://api.notion.com or http://127.0.0.1:8080")
	}
	parsed.Host = strings.ToLower(parsed.Host)
	if parsed.Scheme == "http" && !isLoopback(parsed.Hostname()) {
		return "", errors.New("plain HTTP would expose the token, so it is allowed on loopback only: use https://")
	}
	origin := parsed.Scheme + "://" + parsed.Host
	if strings.Trim(parsed.Path, "/") != "" || parsed.RawQuery != "" || parsed.Fragment != "" || parsed.User != nil {
		return "", fmt.Errorf("it must be an origin alone, without /v1 or anything else: use %s", origin)
	}
	return origin, nil
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || (err == nil && address.IsLoopback())
}

// Clock returns the clock that the client waits by.
func (c *Client) Clock() Clock { return c.config.Clock }

// RequestsPerMinute returns the user's ceiling, or 0 if there is none.
func (c *Client) RequestsPerMinute() int { return c.config.RequestsPerMinute }

// RetryTimeout returns how long one operation may wait and retry.
func (c *Client) RetryTimeout() time.Duration { return c.config.RetryTimeout }

// ServerTime returns a moment that Notion's clock has already passed. Unlike
// the local clock, it can be compared with Notion's timestamps.
func (c *Client) ServerTime() time.Time {
	if seconds := c.serverTime.Load(); seconds != 0 {
		return time.Unix(seconds, 0).UTC()
	}
	return c.config.Clock.Now().UTC()
}

func (c *Client) noteServerTime(header http.Header) {
	date, err := http.ParseTime(header.Get("Date"))
	for err == nil {
		known := c.serverTime.Load()
		if date.Unix() <= known || c.serverTime.CompareAndSwap(known, date.Unix()) {
			return
		}
	}
}
