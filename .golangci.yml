version: "2"

run:
  allow-serial-runners: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt, goimports]

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - nilerr
    - nolintlint
    - unconvert
    - unparam

  exclusions:
    presets: [std-error-handling]

  settings:
    nolintlint:
      require-explanation: true
      require-specific: true

    # Imports point down the list in the contributing guide. Each rule allows the
    # packages below its own. A final $ makes a match exact.
    depguard:
      rules:
        no-sdk:
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-sdk
              desc: use terraform-plugin-framework and terraform-plugin-testing
        terraform-only-in-provider:
          files: [$all, "!**/internal/provider/**", "!**/internal/cmd/providerschema/**", "!${config-path}/main.go"]
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-framework
              desc: &terraform only internal/provider speaks Terraform
            - pkg: github.com/hashicorp/terraform-plugin-go
              desc: *terraform
        provider:
          files: ["**/internal/provider/*.go", "!$test"]
          list-mode: lax
          allow:
            - &run github.com/notion-rows/terraform-provider-notion/internal/run$
            - &rows github.com/notion-rows/terraform-provider-notion/internal/rows
            - &database github.com/notion-rows/terraform-provider-notion/internal/database$
            - &row github.com/notion-rows/terraform-provider-notion/internal/row$
            - &row-decide github.com/notion-rows/terraform-provider-notion/internal/row/decide$
            - &lookup github.com/notion-rows/terraform-provider-notion/internal/lookup$
            - &trash github.com/notion-rows/terraform-provider-notion/internal/trash$
            - &creation github.com/notion-rows/terraform-provider-notion/internal/creation$
            - &claims github.com/notion-rows/terraform-provider-notion/internal/claims$
            - &workspace github.com/notion-rows/terraform-provider-notion/internal/workspace$
            - &body github.com/notion-rows/terraform-provider-notion/internal/body$
            - &sheet github.com/notion-rows/terraform-provider-notion/internal/sheet$
            - &columnspec github.com/notion-rows/terraform-provider-notion/internal/columnspec$
            - &property github.com/notion-rows/terraform-provider-notion/internal/property$
            - &problem github.com/notion-rows/terraform-provider-notion/internal/problem$
            - &notion github.com/notion-rows/terraform-provider-notion/internal/notion$
          deny: &upward
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/
              desc: imports point down, and the mock is no part of the provider
        run:
          files: ["**/internal/run/*.go", "!$test"]
          list-mode: lax
          allow: [*rows, *database, *row, *row-decide, *lookup, *trash, *creation, *claims, *workspace, *body, *sheet, *columnspec, *property, *problem, *notion]
          deny: *upward
        rows:
          files: ["**/internal/rows/**", "!$test"]
          list-mode: lax
          allow: [*rows, *database, *row, *row-decide, *lookup, *trash, *creation, *claims, *workspace, *body, *sheet, *columnspec, *property, *problem, *notion]
          deny: *upward
        database:
          files: ["**/internal/database/*.go", "!$test"]
          list-mode: lax
          allow: [*row, *row-decide, *lookup, *trash, *creation, *claims, *workspace, *body, *sheet, *columnspec, *property, *problem, *notion]
          deny: *upward
        row:
          files: ["**/internal/row/*.go", "!$test"]
          list-mode: lax
          allow: [*row-decide, *lookup, *trash, *creation, *claims, *workspace, *body, *sheet, *columnspec, *property, *problem, *notion]
          deny: *upward
        row-decide:
          files: ["**/internal/row/decide/*.go", "!$test"]
          list-mode: lax
          allow: [*body, *property, *notion]
          deny: *upward
        lookup:
          files: ["**/internal/lookup/*.go", "!$test"]
          list-mode: lax
          allow: [*trash, *creation, *claims, *workspace, *body, *sheet, *columnspec, *property, *problem, *notion]
          deny: *upward
        trash:
          files: ["**/internal/trash/*.go", "!$test"]
          list-mode: lax
          allow: [*creation, *claims, *workspace, *body, *sheet, *columnspec, *property, *problem, *notion]
          deny: *upward
        creation:
          files: ["**/internal/creation/*.go", "!$test"]
          list-mode: lax
          allow: [*claims, *workspace, *body, *sheet, *columnspec, *property, *problem, *notion]
          deny: *upward
        claims:
          files: ["**/internal/claims/*.go", "!$test"]
          list-mode: lax
          allow: [*workspace, *body, *sheet, *columnspec, *property, *problem, *notion]
          deny: *upward
        workspace:
          files: ["**/internal/workspace/*.go", "!$test"]
          list-mode: lax
          allow: [*body, *sheet, *columnspec, *property, *problem, *notion]
          deny: *upward
        body:
          files: ["**/internal/body/*.go", "!$test"]
          list-mode: lax
          allow: [*property, *notion]
          deny: *upward
        sheet:
          files: ["**/internal/sheet/*.go", "!$test"]
          list-mode: lax
          deny: *upward
        columnspec:
          files: ["**/internal/columnspec/*.go", "!$test"]
          list-mode: lax
          allow: [*property, *problem, *notion]
          deny: *upward
        property:
          files: ["**/internal/property/*.go", "!$test"]
          list-mode: lax
          allow: [*problem, *notion]
          deny: *upward
        problem:
          files: ["**/internal/problem/*.go", "!$test"]
          list-mode: lax
          allow: [*notion]
          deny: *upward
        notion:
          files: ["**/internal/notion/*.go", "!$test"]
          list-mode: lax
          deny: *upward
        independent-mock:
          files: ["**/internal/notionmock/**", "!$test"]
          list-mode: lax
          allow: [github.com/notion-rows/terraform-provider-notion/internal/notionmock]
          deny:
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/
              desc: shared code would let a wire mistake hide on both sides
