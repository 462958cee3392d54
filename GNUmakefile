# CONTRIBUTING.md says when it goes up.
VERSION ?= 0.3.0
PLATFORMS ?= linux_amd64 linux_arm64 darwin_amd64 darwin_arm64 windows_amd64 windows_arm64
FUZZTIME ?= 20s

ADDRESS := $(shell sed -n 's/^const Address = "\(.*\)"$$/\1/p' internal/provider/serve.go)
TOOL = $$(go -C tools tool -n $(1))
# By default, shrinking one long input may take longer than the whole run.
FUZZ = -run '^$$' -fuzztime $(FUZZTIME) -fuzzminimizetime 10x -fuzz

export CHECKPOINT_DISABLE := 1

.PHONY: test testacc test-race test-long demo install dist rename bench smoke fuzz lint docs

# Many tests wait on a time-out, so more run at once than there are cores. go vet is a step of its own in .ci/run.
TEST_FLAGS = -count=1 -vet=off -p=3 -parallel=6 -timeout=30m
# The programs that the tests build inherit this environment, so each package is compiled only once.
# Leaving out the debugger's tables saves a seventh of that, and collecting garbage less often a tenth.
TEST = CGO_ENABLED=0 GOGC=400 GOFLAGS="$$(go env GOFLAGS) -trimpath -gcflags=all=-dwarf=false" go test $(TEST_FLAGS)
RACE = gapi emulator emulator/pubsub play reseller/listing reseller/book provider/subscription provider/deferral
LONG = ^TestEveryWriteUnderEveryFault|^TestRequestsFor|^TestMakeInstall|^TestMakeRename|^TestARelease|^TestWhat.*Costs/20000

test:
	$(TEST) -skip '$(LONG)' ./...

# The acceptance tests run against the emulator, so they need no credentials, and are part of make test too.
testacc:
	$(TEST) -run '^TestAcc[A-Z]' ./internal/provider/...

# The race detector slows a test severalfold, so it runs where goroutines share memory: in the clients, the emulator
# and the book, and in the acceptance tests that put several resources through the gate at once.
test-race:
	go test -race $(TEST_FLAGS) -skip '$(LONG)|^TestTwoCopies|^TestOnlyEdits|^TestWhat.*Cost' $(addprefix ./internal/,$(RACE))

test-long:
	$(TEST) -run '$(LONG)' ./internal/e2e ./internal/reseller/listing

demo:
	@scripts/demo.sh $(ADDRESS)

install:
	CGO_ENABLED=0 go install -trimpath -ldflags=-X=main.version=$(VERSION) ./cmd/...
	go run ./internal/cmd/dist -version $(VERSION) -install $(ADDRESS)

dist:
	go run ./internal/cmd/dist -version $(VERSION) -platforms "$(PLATFORMS)"

rename:
	@go run ./internal/cmd/rename -address "$(ADDRESS)" -module "$(MODULE)"

bench:
	@go run ./internal/cmd/bench -only "$(ONLY)"

smoke:
	@go run ./internal/cmd/smoke

fuzz:
	go test ./internal/input $(FUZZ) FuzzTime
	go test ./internal/gapi $(FUZZ) FuzzLoadKey
	go test ./internal/play $(FUZZ) FuzzParseImportID
	go test ./internal/reseller $(FUZZ) FuzzParseImportID
	go test ./internal/emulator $(FUZZ) FuzzLoad
	go test ./internal/roster $(FUZZ) FuzzParse
	go test ./internal/roster $(FUZZ) FuzzWorksheet
	go test ./internal/roster/xlsx $(FUZZ) FuzzFormat
	go test ./internal/roster/edit $(FUZZ) FuzzApplyToText
	go test ./internal/review $(FUZZ) FuzzRead
	go test ./internal/review $(FUZZ) FuzzText

lint:
	"$(call TOOL,golangci-lint)" run ./...
	"$$(scripts/find-terraform.sh)" fmt -check -diff -recursive examples
	"$(call TOOL,actionlint)" $$(find .github examples -path '*.github/workflows/*.yml')

docs:
	scripts/docs.sh $(ADDRESS) "$(call TOOL,tfplugindocs)"
