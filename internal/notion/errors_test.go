package notion

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestRefusalsAreExplainedAndNotRepeated(t *testing.T) {
	for advice, fault := range map[string]notionmock.Fault{
		"blocked this connection": {Status: 429, RetryAfter: 1, AdditionalData: map[string]any{"rate_limit_reason": "public_api_request_blocked"}},
		"used up the blocks":      {Status: 403, AdditionalData: map[string]any{"block_limit": "block_creation"}},
		"as many rows":            {Status: 409, Code: "row_limit_exceeded"},
		"Delete rows":             {Status: 406, Code: "row_limit_exceeded"},
		"capabilities":            {Status: 403},
		TokenHelp:                 {Status: 401},
		"400 validation_error":    {Status: 400, Code: "validation_error"},
	} {
		withRig(t, Config{}, func(r *rig) {
			fault.Message = "Notion's own words."
			r.failNext(1, fault)
			err := r.update(r.ctx)
			r.wantError(err, advice, fault.Message, "request ID")
			r.must(r.read(r.ctx))
			r.wantSent(2)
			if OutcomeUnknown(err) || IsConflict(err) || r.elapsed() != 0 {
				r.Errorf("unknown %t, conflict %t, waited %s: %v", OutcomeUnknown(err), IsConflict(err), r.elapsed(), err)
			}
		})
	}
}

func TestOnlyNotionCanSayThatAPageIsGone(t *testing.T) {
	for body, want := range map[string]bool{
		`{"object":"error","status":404,"code":"object_not_found","message":"Could not find page."}`: true,
		`{"code":"NotFound","message":"No such route."}`:                                             false,
		`<html><body>Not found</body></html>`:                                                        false,
		``:                                                                                           false,
	} {
		withRig(t, Config{}, func(r *rig) {
			r.answer(404, body)
			if err := r.read(r.ctx); err == nil || IsNotFound(err) != want {
				r.Errorf("%s: not found is %t: %v", body, IsNotFound(err), err)
			}
		})
	}
}

func TestRefusalThatIsCutOffIsAskedForAgain(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.mock.Unshare(string(r.page))
		r.handler = func(w http.ResponseWriter, request *http.Request) {
			if len(r.sent()) > 1 {
				r.mock.ServeHTTP(w, request)
				return
			}
			w.Header().Set("Content-Length", "200")
			w.WriteHeader(http.StatusNotFound)
			_, _ = w.Write([]byte(`{"object":"err`))
		}
		if err := r.read(r.ctx); !IsNotFound(err) {
			r.Errorf("got %v", err)
		}
	})
}

func TestRepliesFromSomethingElseAreNamed(t *testing.T) {
	for _, c := range []struct {
		status     int
		body, want string
	}{
		{502, "<!DOCTYPE html><HTML><h1>Bad gateway</h1></HTML>", "HTML error page"},
		{403, "<html>Blocked</html>", "HTML error page"},
		{200, "\n<html>Sign in to this network</html>", "an HTML page"},
		{502, "upstream connect error", "gateway or proxy"},
		{200, `{"status":"ok"}`, "not Notion's"},
		{200, `null`, "not Notion's"},
		{200, `[]`, "unexpected shape"},
		{200, ``, "not JSON"},
	} {
		withRig(t, Config{}, func(r *rig) {
			r.answer(c.status, c.body)
			err := r.create(r.ctx)
			r.wantError(err, c.want)
			if strings.Contains(err.Error(), "invalid character") || OutcomeUnknown(err) != (c.status != 403) {
				r.Errorf("%d %s: unknown %t: %v", c.status, c.body, OutcomeUnknown(err), err)
			}
			_, err = r.Scan(r.page, Query{}).All(r.ctx)
			r.wantError(err, c.want)
		})
	}
}

func TestSecretsStayOutOfErrorsAndLogs(t *testing.T) {
	const secret = "5ec2e7"
	echo := fmt.Sprintf("Bearer %s; https://files.example.com/a.pdf?X-Amz-Credential=%[2]s&X-Amz-Signature=%[2]s; "+
		"https://files.example.com/b?name=scan(1).pdf&signature=%[2]s; "+
		"https://example.com/image/https%%3A%%2F%%2Ffiles%%2Fc.png%%3FX-Amz-Signature%%3D%[2]s", rigToken, secret)
	for name, handler := range map[string]http.HandlerFunc{
		"refusal": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("X-Notion-Request-Id", rigToken)
			w.WriteHeader(http.StatusServiceUnavailable)
			fmt.Fprintf(w, `{"object":"error","code":%q,"message":%q}`, rigToken, echo)
		},
		"wrong shape": func(w http.ResponseWriter, _ *http.Request) {
			fmt.Fprintf(w, `{"object":"page","created_time":%q}`, echo)
		},
		"not HTTP": func(w http.ResponseWriter, _ *http.Request) {
			connection, _, _ := http.NewResponseController(w).Hijack()
			fmt.Fprintf(connection, "%s\r\n\r\n", rigToken)
			connection.Close()
		},
		"redirect": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Location", "/file?X-Amz-Signature="+secret)
			w.WriteHeader(http.StatusFound)
		},
	} {
		t.Run(name, func(t *testing.T) {
			withRig(t, Config{}, func(r *rig) {
				r.handler = handler
				err := r.read(r.ctx)
				if err == nil || r.log.String() == "" {
					r.Fatalf("got the error %v and the log %q, want both", err, r.log.String())
				}
				if shown := fmt.Sprintf("%+v\n%s", err, r.log.String()); strings.Contains(shown, rigToken) || strings.Contains(shown, secret) {
					r.Errorf("a secret is shown:\n%s", shown)
				}
			})
		})
	}
}

func TestStripSignatures(t *testing.T) {
	const signed = "?X-Amz-Date=1&X-Amz-Signature=f"
	for _, address := range []string{
		"https://prod-files-secure.s3.us-west-2.amazonaws.com/w/f/a.png", "https://prod-files-secure-euc1.s3.eu-central-1.amazonaws.com/w/scan(1).pdf",
		"https://s3.us-west-2.amazonaws.com/secure.notion-static.com/f/a.png", "https://file.notion.so/f/a", "https://img.notionusercontent.com/a",
	} {
		for text, want := range map[string]string{
			"![a](" + address + signed + ") b":              "![a](" + address + ") b",
			`<file src="` + address + `?id=1&signature=f">`: `<file src="` + address + `">`,
		} {
			if got := StripSignatures(text); got != want {
				t.Errorf("%s: got %s", text, got)
			}
		}
	}
	for _, text := range []string{
		"https://reports.s3.us-west-2.amazonaws.com/a.png" + signed, "https://s3.amazonaws.com/reports/a" + signed,
		"https://file.notion.so.example.com/a" + signed, "https://example.com/verify?signature=f", "Why? See https://file.notion.so/a?page=2",
		"![a](https://file.notion.so/a)[b](https://example.com/b" + signed + ")",
	} {
		if got := StripSignatures(text); got != text {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func TestGatewayErrorKeepsItsReferences(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.failNext(1, notionmock.Fault{Transport: notionmock.HTMLPage, RequestID: "abc-123"})
		r.wantError(r.create(r.ctx), "HTTP 502", "(request ID abc-123, cf-ray "+notionmock.GatewayRay+")")
		r.failNext(1000, notionmock.Fault{Transport: notionmock.HTMLPage})
		r.wantError(r.read(r.ctx), "retry_timeout", "(cf-ray "+notionmock.GatewayRay+")")
	})
}
