version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - containedctx
    - copyloopvar
    - depguard
    - errchkjson
    - errorlint
    - exhaustive
    - forbidigo
    - gocritic
    - gocyclo
    - gosec
    - intrange
    - lll
    - misspell
    - modernize
    - nilerr
    - noctx
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    errcheck:
      # Nothing is lost if closing what was only read, or removing a temporary folder, fails.
      exclude-functions:
        - (io.ReadCloser).Close
        - (*os.File).Close
        - (*archive/zip.ReadCloser).Close
        - os.RemoveAll
    # Resources and books plan and send only through the gate.
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^reconcile\.(Run|Guard|Withhold|Foresee)$
          msg: go through internal/gate, so that every guard holds
        - pattern: \.(Target|Planner)(\[.*\])?\.(Write|Plan|Variants)$
          pkg: ^terraform-provider-googlesubs/
          msg: go through internal/gate, so that every guard holds
        - pattern: Client\.(Buy|SwitchSKU|Activate|Suspend|Change\w+|StartPaidService|Remove|(Create|Patch|Register)Customer|Transfer(In|Out))$
          msg: go through internal/gate, so that every guard holds
        - pattern: Client\.(Acknowledge|Defer\w*|Cancel|Revoke|RefundOrder)$
          msg: go through internal/gate, so that every guard holds
        - pattern: \.(PlanFor|NewPlan)$
          pkg: ^terraform-provider-googlesubs/
          msg: go through internal/gate, so that every guard holds
    gocyclo:
      min-complexity: 20
    lll:
      line-length: 140
      tab-width: 1
    nolintlint:
      require-explanation: true
      require-specific: true
    # Imports point down the list in docs/contributing/design.md.
    depguard:
      rules:
        terraform-stays-in-provider:
          files: ["!**/internal/provider/**"]
          deny:
            - pkg: github.com/hashicorp
              desc: only internal/provider knows Terraform's libraries
        emulator-stays-out-of-the-provider:
          files: ["**/internal/provider/**", "!**/acctest/*.go", "!**/kindtest/*.go", "!$test"]
          deny:
            - pkg: terraform-provider-googlesubs/internal/emulator
              desc: the provider must not share the emulator's rules
        folders-of-the-provider:
          files: ["**/internal/provider/*/*.go", "!**/acctest/*.go", "!**/kindtest/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/provider/object
            - terraform-provider-googlesubs/internal/provider/argument
            - terraform-provider-googlesubs/internal/provider/attribute
            - terraform-provider-googlesubs/internal/provider/report
            - terraform-provider-googlesubs/internal/provider/connection
            - terraform-provider-googlesubs/internal/provider/speed
            - terraform-provider-googlesubs/internal/gate
            - terraform-provider-googlesubs/internal/provider/query
            - terraform-provider-googlesubs/internal/provider/lifecycle
            - terraform-provider-googlesubs/internal/play
            - terraform-provider-googlesubs/internal/reseller
            - terraform-provider-googlesubs/internal/roster
            - terraform-provider-googlesubs/internal/reconcile
            - terraform-provider-googlesubs/internal/tally
            - terraform-provider-googlesubs/internal/gapi
            - terraform-provider-googlesubs/internal/input
          deny: &ours
            - pkg: terraform-provider-googlesubs
              desc: this import points up or sideways; see docs/contributing/design.md
        clients:
          files: ["**/internal/play/*.go", "**/internal/reseller/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/reseller/catalog
            - terraform-provider-googlesubs/internal/reseller/listing
            - terraform-provider-googlesubs/internal/reconcile
            - terraform-provider-googlesubs/internal/tally
            - terraform-provider-googlesubs/internal/gapi
            - terraform-provider-googlesubs/internal/input
          deny: *ours
        play-planners:
          files: ["**/internal/play/*/*.go", "!**/playtest/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/play$
            - terraform-provider-googlesubs/internal/reconcile
            - terraform-provider-googlesubs/internal/tally
            - terraform-provider-googlesubs/internal/gapi
            - terraform-provider-googlesubs/internal/input
          deny: *ours
        reseller-planners:
          files: ["**/internal/reseller/subscription/*.go", "**/internal/reseller/customer/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/reseller$
            - terraform-provider-googlesubs/internal/reseller/catalog
            - terraform-provider-googlesubs/internal/reconcile
            - terraform-provider-googlesubs/internal/tally
            - terraform-provider-googlesubs/internal/gapi
            - terraform-provider-googlesubs/internal/input
          deny: *ours
        book:
          files: ["**/internal/reseller/book/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/reseller
            - terraform-provider-googlesubs/internal/gate
            - terraform-provider-googlesubs/internal/reconcile
            - terraform-provider-googlesubs/internal/tally
            - terraform-provider-googlesubs/internal/gapi
            - terraform-provider-googlesubs/internal/input
          deny: *ours
        book-file:
          files: ["**/internal/reseller/book/sheet/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/reseller
            - terraform-provider-googlesubs/internal/roster
            - terraform-provider-googlesubs/internal/reconcile
            - terraform-provider-googlesubs/internal/input
          deny: *ours
        roster:
          files: ["**/internal/roster/**", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/roster
            - terraform-provider-googlesubs/internal/input
          deny: *ours
        review:
          files: ["**/internal/review/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/tally
            - terraform-provider-googlesubs/internal/input
          deny: *ours
        gate:
          files: ["**/internal/gate/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/reconcile
            - terraform-provider-googlesubs/internal/tally
            - terraform-provider-googlesubs/internal/gapi
          deny: *ours
        reconcile:
          files: ["**/internal/reconcile/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/tally
            - terraform-provider-googlesubs/internal/gapi
          deny: *ours
        gapi:
          files: ["**/internal/gapi/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/input
          deny: *ours
        leaves:
          files: ["**/internal/input/*.go", "**/internal/tally/*.go", "**/internal/reseller/listing/*.go", "**/internal/reseller/catalog/*.go", "!$test"]
          deny: *ours
        emulator:
          files: ["**/internal/emulator/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/emulator/
          deny: *ours
        emulated-apis:
          files: ["**/internal/emulator/*/*.go", "!$test"]
          list-mode: lax
          allow:
            - terraform-provider-googlesubs/internal/emulator/api
          deny: *ours
  exclusions:
    rules:
      # Tests hold made-up secrets, and run programs and read files by name.
      - path: _test\.go
        linters: [gosec, forbidigo]
      # Only the code that drives the gate must be kept from going round it.
      - path-except: internal/(provider|reseller/book)/
        linters: [forbidigo]

formatters:
  enable: [gofumpt, goimports, golines]
  settings:
    golines:
      max-len: 140
      tab-len: 1
      reformat-tags: false
    gofumpt:
      module-path: terraform-provider-googlesubs
    goimports:
      local-prefixes: [terraform-provider-googlesubs]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
