# The Terraform Registry prescribes every file name here.
version: 2
project_name: terraform-provider-notion

builds:
  - binary: "{{ .ProjectName }}_v{{ .Version }}"
    # Keep this on one line: make snapshot narrows it to one platform.
    targets: [darwin_amd64, darwin_arm64, freebsd_amd64, linux_amd64, linux_arm_6, linux_arm64, windows_amd64, windows_arm64]
    env:
      - CGO_ENABLED=0 # HCP Terraform runs only static binaries.
    flags: [-trimpath]
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [zip]
    name_template: "{{ .ProjectName }}_{{ .Version }}_{{ .Os }}_{{ .Arch }}"

checksum:
  algorithm: sha256
  name_template: "{{ .ProjectName }}_{{ .Version }}_SHA256SUMS"
  extra_files: &manifest
    - glob: terraform-registry-manifest.json
      name_template: "{{ .ProjectName }}_{{ .Version }}_manifest.json"

signs:
  - artifacts: checksum
    stdin: '{{ envOrDefault "GPG_PASSPHRASE" "" }}'
    args:
      - --batch
      - --pinentry-mode=loopback
      - --passphrase-fd=0
      - --local-user={{ .Env.GPG_FINGERPRINT }}
      - --output=${signature}
      - --detach-sign
      - ${artifact}

release:
  extra_files: *manifest
  prerelease: auto

snapshot:
  version_template: '{{ envOrDefault "SNAPSHOT_VERSION" .Version }}'
