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

    # Imports point down: provider, workspace, property, notion. A final $ makes
    # a match exact, since "notion" is also a prefix of "notionmock".
    depguard:
      rules:
        no-sdk:
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-sdk
              desc: use terraform-plugin-framework and terraform-plugin-testing
        framework-only-in-provider:
          files: [$all, "!**/internal/provider/**", "!${config-path}/main.go"]
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-framework
              desc: only internal/provider speaks Terraform
        below-provider:
          files: ["**/internal/{workspace,property,notion}/**"]
          deny:
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/provider
              desc: imports point down
        below-workspace:
          files: ["**/internal/{property,notion}/**"]
          deny:
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/workspace
              desc: imports point down
        below-property:
          files: ["**/internal/notion/**"]
          deny:
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/property
              desc: imports point down
        mock-only-in-tests:
          files: ["**/internal/{provider,workspace,property,notion}/**", "!$test"]
          deny:
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/notionmock
              desc: the mock is no part of the released provider
        independent-mock:
          files: ["**/internal/notionmock/**", "!$test"]
          deny:
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/provider
              desc: &independent shared code would let a wire mistake hide on both sides
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/workspace
              desc: *independent
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/property
              desc: *independent
            - pkg: github.com/notion-rows/terraform-provider-notion/internal/notion$
              desc: *independent
