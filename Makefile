VERSION ?= 0.1.0
PLATFORMS ?= linux_amd64 linux_arm64 darwin_amd64 darwin_arm64 windows_amd64 windows_arm64
FUZZTIME ?= 20s

ADDRESS := $(shell sed -n 's/^const Address = "\(.*\)"$$/\1/p' internal/provider/serve.go)
TOOL = $$(go -C tools tool -n $(1))

export CHECKPOINT_DISABLE := 1

.PHONY: test demo install dist bench smoke fuzz lint docs

# Many tests wait on a time-out, so more run at once than there are cores.
test:
	go test -race -count=1 -parallel=6 ./...

demo:
	@scripts/demo.sh $(ADDRESS)

install:
	CGO_ENABLED=0 go install -trimpath ./cmd/googlesubs-emulator
	go run ./internal/cmd/dist -version $(VERSION) -install $(ADDRESS)

dist:
	go run ./internal/cmd/dist -version $(VERSION) -platforms "$(PLATFORMS)"

bench:
	go run ./internal/cmd/bench

smoke:
	@go run ./internal/cmd/smoke

fuzz:
	go test ./internal/input -run '^$$' -fuzztime $(FUZZTIME) -fuzz FuzzTime
	go test ./internal/gapi -run '^$$' -fuzztime $(FUZZTIME) -fuzz FuzzLoadKey
	go test ./internal/play -run '^$$' -fuzztime $(FUZZTIME) -fuzz FuzzParseImportID
	go test ./internal/reseller -run '^$$' -fuzztime $(FUZZTIME) -fuzz FuzzParseImportID
	go test ./internal/emulator -run '^$$' -fuzztime $(FUZZTIME) -fuzz FuzzLoad

lint:
	"$(call TOOL,golangci-lint)" run ./...
	"$$(scripts/find-terraform.sh)" fmt -check -diff -recursive examples

docs:
	scripts/docs.sh $(ADDRESS) "$(call TOOL,tfplugindocs)"
