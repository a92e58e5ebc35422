version: "3"

env:
  CGO_ENABLED: "0"

tasks:
  build:
    desc: Build ./erlab
    cmds:
      - go build -o erlab .

  test:
    desc: Run the tests
    cmds:
      - go test ./...

  lint:
    desc: Run go vet and golangci-lint
    cmds:
      - go vet ./...
      - golangci-lint run ./...

  ci:
    desc: Run all that CI runs
    cmds:
      - bash .ci/run

  baseline:
    desc: Rewrite the baseline that gates CI
    cmds:
      - go run . check .ci/gate.yaml --baseline .ci/baseline --update --no-report

  bench:
    desc: Measure erlab against its peers and its own targets
    dir: bench
    cmds:
      - CGO_ENABLED=1 go run . {{.CLI_ARGS}}
