package provider_test

import (
	"encoding/json"
	"flag"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

var saveState = flag.String("save-state", "", "apply main.tf in this new folder of testdata/released, and save its state there")

// releasedState is a folder with main.tf, the state that a release wrote for
// it, and notion.json: the mock's answers, by path, while that state was current.
type releasedState struct {
	Page    string
	Answers map[string]json.RawMessage
}

func (l *lab) openReleased(dir string) *cli {
	terraform := l.cli()
	if err := os.CopyFS(terraform.dir, os.DirFS(dir)); err != nil {
		l.t.Fatal(err)
	}
	terraform.write("provider.tf", l.config(""))
	return terraform
}

func (l *lab) serve(handler http.HandlerFunc) {
	server := httptest.NewServer(handler)
	l.t.Cleanup(server.Close)
	l.URL = server.URL
}

func onlyReads(r *http.Request) bool {
	return r.Method == http.MethodGet || strings.HasSuffix(r.URL.Path, "/query")
}

func TestAccReleasedStateOpensWhole(t *testing.T) {
	dirs := must(filepath.Glob("testdata/released/v*"))
	if len(dirs) == 0 {
		t.Fatal("no released state")
	}
	for _, dir := range dirs {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{})
			if filepath.Base(dir) == *saveState {
				l.saveReleased(dir)
			}
			var released releasedState
			if err := json.Unmarshal(must(os.ReadFile(filepath.Join(dir, "notion.json"))), &released); err != nil {
				t.Fatal(err)
			}
			l.locals["page"] = released.Page
			l.serve(func(w http.ResponseWriter, r *http.Request) {
				answer, ok := released.Answers[r.URL.Path]
				if !ok || !onlyReads(r) {
					t.Errorf("opening the state sent %s %s", r.Method, r.URL.Path)
					w.WriteHeader(http.StatusBadRequest)
				}
				_, _ = w.Write(answer)
			})
			terraform := l.openReleased(dir)
			saved := terraform.state()
			terraform.planIsEmpty()
			terraform.run("apply", "-refresh-only", "-auto-approve")
			if diff := cmp.Diff(saved.comparable(), terraform.state().comparable()); diff != "" {
				t.Errorf("a refresh changed the state or its private data (-saved +now):\n%s", diff)
			}
			terraform.planIsEmpty()
		})
	}
}

// comparable spells out the private data, less null attributes and the digests that a refresh takes anew: of a body, and of a database's settings.
func (s savedState) comparable() (instances []any) {
	digests := regexp.MustCompile(`"written":"[^"]+","seen":"[^"]+"(,"settled":"[^"]*")?|,"settings":\[[^]]*\]`)
	for _, resource := range s.Resources {
		var private map[string][]byte
		if err := json.Unmarshal(resource.Instances[0].Private, &private); err != nil {
			panic(err)
		}
		maps.DeleteFunc(resource.Instances[0].Attributes, func(_ string, value any) bool { return value == nil })
		instances = append(instances, resource.Instances[0].Attributes, digests.ReplaceAllString(string(private["record"]), ""))
	}
	return instances
}

func (l *lab) saveReleased(dir string) {
	var mu sync.Mutex
	released := releasedState{Page: l.Page, Answers: map[string]json.RawMessage{}}
	l.serve(func(w http.ResponseWriter, r *http.Request) {
		recorder := httptest.NewRecorder()
		l.Mock.ServeHTTP(recorder, r)
		w.WriteHeader(recorder.Code)
		_, _ = w.Write(recorder.Body.Bytes())
		mu.Lock()
		defer mu.Unlock()
		if onlyReads(r) && recorder.Code == http.StatusOK {
			released.Answers[r.URL.Path] = recorder.Body.Bytes()
		}
	})
	terraform := l.openReleased(dir)
	terraform.run("apply", "-auto-approve")
	terraform.run("apply", "-refresh-only", "-auto-approve")
	terraform.planIsEmpty()
	writeFile(l.t, dir, "terraform.tfstate", terraform.read("terraform.tfstate"))
	writeFile(l.t, dir, "notion.json", string(must(json.Marshal(released)))+"\n")
}
