NAME    := terraform-provider-notion
SOURCE  := notion-rows/notion

# Terraform and OpenTofu each complete a source with their own registry's host.
REGISTRIES := registry.terraform.io registry.opentofu.org

# The latest tag, with no "-dev" after it: Terraform selects a pre-release only
# when a configuration asks for it exactly.
VERSION  := $(patsubst v%,%,$(shell git describe --tags --abbrev=0 --match 'v[0-9]*' 2>/dev/null || echo 0.1.0))
PLATFORM  = $(shell go env GOOS)_$(shell go env GOARCH)

PLUGIN_DIR ?= $(HOME)/.terraform.d/plugins
FUZZ_TIME  ?= 10s
LIVE_PARTS ?= beliefs provider

export CGO_ENABLED        := 0
export CHECKPOINT_DISABLE := 1

# Each tool has a module of its own, to keep its dependencies out of ours.
tool = go tool -modfile=.tools/$(1)/go.mod $(1)

# Sets $terraform for the rest of a recipe line, or fails the line.
find_terraform = terraform=$$(go run ./internal/cmd/terraformpath)

go_test = $(find_terraform) && TF_ACC=1 TF_ACC_TERRAFORM_PATH="$$terraform" go test -count=1
on_mock = unset NOTION_TOKEN NOTION_API_TOKEN NOTION_BASE_URL NOTION_TEST_LIVE NOTION_TEST_PAGE;

.DEFAULT_GOAL := help
.PHONY: help build install demo bench test testcli testlive fuzz lint fmt docs snapshot clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "  %-9s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

build: ## Build the provider and the mock into bin/
	go build -ldflags '-X main.version=$(VERSION)' -o bin/$(NAME)$(shell go env GOEXE) .
	go build -o bin/ ./internal/cmd/notionmock

install: build ## Put the provider where a plain `terraform init` or `tofu init` finds it
	for registry in $(REGISTRIES); do \
		target="$(PLUGIN_DIR)/$$registry/$(SOURCE)/$(VERSION)/$(PLATFORM)"; \
		mkdir -p "$$target" && install bin/$(NAME)$(shell go env GOEXE) "$$target" || exit 1; \
	done
	@echo 'Installed $(SOURCE) $(VERSION) for Terraform and OpenTofu.'
	@echo 'Where an earlier build was in use, delete .terraform.lock.hcl and run init again.'

demo: build ## Run Terraform on an example against the mock
	go run ./internal/cmd/demo

bench: build ## Measure requests, time and memory on the mock (BENCH_FLAGS=-h lists options)
	go run ./internal/cmd/bench $(BENCH_FLAGS)

test: ## Run all unit and acceptance tests against the mock (TEST_FLAGS go to go test)
	$(on_mock) $(go_test) -timeout 30m ./... $(TEST_FLAGS)

testcli: ## Run only the tests that run a CLI (TF_ACC_TERRAFORM_PATH=... names another)
	$(on_mock) $(go_test) -timeout 30m ./internal/provider/ -run '^TestAcc' $(TEST_FLAGS)
	$(on_mock) $(go_test) ./internal/testkit/tfcli/ ./internal/cmd/demo/ $(TEST_FLAGS)

testlive: ## Check beliefs and run acceptance tests in a real workspace (needs NOTION_TOKEN and NOTION_TEST_PAGE)
	@test -n "$$NOTION_TOKEN" && test -n "$$NOTION_TEST_PAGE" || { \
		echo 'Set NOTION_TOKEN to the token of a Notion connection, and NOTION_TEST_PAGE to the ID'; \
		echo 'or URL of a page shared with it. The tests create and trash content under that page.'; \
		exit 1; } >&2
	@report=$$(mktemp) || exit 1; trap 'rm -f "$$report"' EXIT; \
	export NOTION_TEST_LIVE=1 NOTION_BELIEFS_REPORT="$$report"; status=0; \
	for part in $(LIVE_PARTS); do case $$part in \
		beliefs) go test -count=1 -timeout 1h ./internal/testkit/beliefs/ $(TEST_FLAGS);; \
		provider) $(go_test) -timeout 2h ./internal/provider/ -run TestAcc -parallel 2 $(TEST_FLAGS);; \
		*) echo "LIVE_PARTS takes beliefs and provider, not $$part." >&2; false;; \
	esac || status=1; done; \
	echo; if [ -s "$$report" ]; then cat "$$report"; else echo 'No belief was checked.'; fi; \
	exit $$status

# go test fuzzes one target of one package at a time.
fuzz: ## Run each fuzz target for FUZZ_TIME (10s)
	@list=$$(go test -list '^Fuzz' ./...) || { echo "$$list"; exit 1; }; \
	echo "$$list" \
	| awk '/^Fuzz/ { names[n++] = $$1 } /^ok/ { while (n) print $$2, names[--n] }' \
	| while read -r package name; do \
		echo "$$name in $$package"; \
		go test "$$package" -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZ_TIME) || exit 1; \
	done

lint: ## Vet and lint the Go code, and check its format and the examples'
	go vet ./...
	$(call tool,golangci-lint) run
	$(find_terraform) && "$$terraform" fmt -check -diff -recursive examples

fmt: ## Format the Go code and the examples
	$(call tool,golangci-lint) fmt
	$(find_terraform) && "$$terraform" fmt -recursive examples

# The schema comes from the provider and not from a CLI, which would leave out what it does not know.
docs: ## Generate docs/ from the schema, examples/ and templates/, and validate it
	mkdir -p bin && go run ./internal/cmd/providerschema >bin/schema.json
	$(call tool,tfplugindocs) generate --provider-name notion --providers-schema bin/schema.json
	$(call tool,tfplugindocs) validate --provider-name notion --providers-schema bin/schema.json

# GoReleaser has no flag that narrows a release to one platform.
snapshot: ## Build release archives into dist/ (PLATFORMS=all for every one, GPG_FINGERPRINT=... to sign)
	$(if $(filter all,$(PLATFORMS)),cat,sed 's/targets: \[.*\]/targets: [$(PLATFORM)]/') .goreleaser.yml \
	| SNAPSHOT_VERSION=$(VERSION) $(call tool,goreleaser) release --config - --snapshot --clean $(if $(GPG_FINGERPRINT),,--skip=sign)

clean: ## Remove bin/ and dist/
	rm -rf bin dist
