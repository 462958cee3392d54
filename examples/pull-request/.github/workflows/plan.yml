# Plans each pull request, posts the review as a comment, and applies that very plan
# once somebody approves it. Merge the pull request after the apply. Every night, it
# also plans the default branch, and fails if Google differs from it.
#
# The configuration needs a back end, so that the jobs share your state. Commit
# .terraform.lock.hcl beside it. The repository needs these variables and secrets:
#
#   GOOGLESUBS_REPOSITORY   OWNER/NAME of your copy of the provider's source
#   GOOGLESUBS_COMMIT       the commit of it to build, at the version in your lock file
#   GOOGLESUBS_ADMIN        the reseller's administrator to act as
#   GOOGLESUBS_READ_KEY     secret: a key that has only the apps.order.readonly scope
#   STATE_READ_KEY          secret: a key that can read the state, and not write it
#   PLAN_PASSPHRASE         secret: random text, such as the output of openssl rand -hex 32
#
# Create an environment named "google" with required reviewers, or the apply will wait
# for nobody. Give these secrets to that environment, and not to the repository:
#
#   GOOGLESUBS_WRITE_KEY    a key that has the apps.order scope
#   STATE_WRITE_KEY         a key that can lock and write the state
name: Plan

# Never pull_request_target: a plan runs the pull request's code, so that would
# hand the key to any fork.
on:
  pull_request:
  schedule:
    - cron: "17 5 * * *"

permissions: {}

defaults:
  run:
    shell: bash

jobs:
  plan:
    runs-on: ubuntu-latest
    permissions:
      contents: read
    # A new commit cancels the plan of the last one. This is set on the job, and not on
    # the workflow, because it must never cancel an apply.
    concurrency:
      group: plan-${{ github.ref }}
      cancel-in-progress: true
    outputs:
      changes: ${{ steps.plan.outputs.changes }}
      digest: ${{ steps.encrypt.outputs.digest }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      # If that repository is private, add a token that can read it.
      - uses: actions/checkout@v7
        with:
          repository: ${{ vars.GOOGLESUBS_REPOSITORY }}
          ref: ${{ vars.GOOGLESUBS_COMMIT }}
          path: .googlesubs
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          go-version-file: .googlesubs/go.mod
          cache-dependency-path: .googlesubs/go.sum
      - uses: hashicorp/setup-terraform@v4
        with:
          terraform_wrapper: false
      - name: Install the provider and googlesubs-review
        run: make -C .googlesubs install

      # A lock file from another machine lacks this build's checksum. This adds it to the
      # job's copy: GOOGLESUBS_COMMIT is what pins the provider. The locked version, and
      # the checksums of every other provider, still hold.
      - name: Accept this build
        run: |
          set -euo pipefail
          terraform get
          terraform providers lock -fs-mirror="$HOME/.terraform.d/plugins" terraform.local/local/googlesubs

      # The plan takes no lock, since its key cannot write one. If the state changes before
      # the apply, Terraform refuses the saved plan.
      - name: Plan
        id: plan
        env:
          # A saved plan keeps the values of variables, but not the environment. So the
          # plan is read-only here, and its apply is not.
          GOOGLESUBS_READ_ONLY: "true"
          TF_VAR_fail_on_drift: ${{ github.event_name == 'schedule' }}
          GOOGLESUBS_CREDENTIALS: ${{ secrets.GOOGLESUBS_READ_KEY }}
          GOOGLESUBS_IMPERSONATED_USER_EMAIL: ${{ vars.GOOGLESUBS_ADMIN }}
          # The back end's credentials. This name is the gcs back end's. For s3, set
          # AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY instead.
          GOOGLE_BACKEND_CREDENTIALS: ${{ secrets.STATE_READ_KEY }}
        run: |
          set -euo pipefail
          terraform init -input=false
          status=0
          terraform plan -input=false -lock=false -detailed-exitcode -out=tfplan -json > "$RUNNER_TEMP/plan.json" || status=$?
          googlesubs-review "$RUNNER_TEMP/plan.json" | tee "$GITHUB_STEP_SUMMARY" > "$RUNNER_TEMP/review.md"
          case $status in
            0) echo changes=false >> "$GITHUB_OUTPUT" ;;
            2) echo changes=true >> "$GITHUB_OUTPUT" ;;
            *) exit "$status" ;;
          esac
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: review
          path: ${{ runner.temp }}/review.md
          if-no-files-found: ignore
          overwrite: true
          retention-days: 1

      # Drift that an apply would repair shows as changes. The postcondition in main.tf
      # has failed the plan already for drift that an apply would leave alone.
      - name: Fail on drift
        if: github.event_name == 'schedule'
        env:
          CHANGES: ${{ steps.plan.outputs.changes }}
        run: |
          if [[ $CHANGES != false ]]; then
            echo "Google differs from the default branch. This run's summary says how."
            exit 1
          fi

      # A saved plan holds the whole state, with any tokens, and whoever can read the
      # repository can download an artifact.
      - name: Encrypt the plan
        id: encrypt
        if: github.event_name == 'pull_request' && steps.plan.outputs.changes == 'true'
        env:
          PLAN_PASSPHRASE: ${{ secrets.PLAN_PASSPHRASE }}
        run: |
          set -euo pipefail
          : "${PLAN_PASSPHRASE:?add this secret to the repository}"
          openssl enc -aes-256-cbc -pbkdf2 -pass env:PLAN_PASSPHRASE -in tfplan -out "$RUNNER_TEMP/tfplan.enc"
          digest=$(openssl dgst -sha256 -r tfplan)
          echo "digest=${digest%% *}" >> "$GITHUB_OUTPUT"
      - uses: actions/upload-artifact@v7
        if: steps.encrypt.outcome == 'success'
        with:
          name: plan
          path: ${{ runner.temp }}/tfplan.enc
          overwrite: true
          retention-days: 7

  # A job of its own, so that the plan never runs beside a token that can write.
  comment:
    needs: plan
    if: ${{ !cancelled() && github.event_name == 'pull_request' }}
    runs-on: ubuntu-latest
    permissions:
      pull-requests: write
    steps:
      # There is no page if the job failed before the plan.
      - uses: actions/download-artifact@v8
        continue-on-error: ${{ needs.plan.result != 'success' }}
        with:
          name: review

      # Values reach the script as variables, and the page as a file, so neither can run as code.
      - name: Post
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          NUMBER: ${{ github.event.pull_request.number }}
          COMMIT: ${{ github.event.pull_request.head.sha }}
          RESULT: ${{ needs.plan.result }}
        run: |
          set -euo pipefail
          {
            if [[ $RESULT != success ]]; then printf '**The plan job failed. Do not approve this commit.**\n\n'; fi
            if [[ -f review.md ]]; then cat review.md; fi
            printf '\nPlanned for commit %s.\n' "$COMMIT"
          } > comment.md
          gh pr comment "$NUMBER" --body-file comment.md

  # This runs the pull request's code with a key that can write. So whoever approves it
  # must read the pull request's changes, those to this file too, as well as the review.
  apply:
    needs: [plan, comment]
    if: needs.plan.outputs.changes == 'true'
    runs-on: ubuntu-latest
    environment: google
    permissions:
      contents: read
      pull-requests: read
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/checkout@v7
        with:
          repository: ${{ vars.GOOGLESUBS_REPOSITORY }}
          ref: ${{ vars.GOOGLESUBS_COMMIT }}
          path: .googlesubs
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          go-version-file: .googlesubs/go.mod
          cache-dependency-path: .googlesubs/go.sum
      - uses: hashicorp/setup-terraform@v4
        with:
          terraform_wrapper: false
      - name: Install the provider and googlesubs-review
        run: make -C .googlesubs install
      - name: Accept this build
        run: |
          set -euo pipefail
          terraform get
          terraform providers lock -fs-mirror="$HOME/.terraform.d/plugins" terraform.local/local/googlesubs
      - uses: actions/download-artifact@v8
        with:
          name: plan
          path: ${{ runner.temp }}

      # An approval can come days later, when the pull request has moved on.
      - name: Check the plan
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          NUMBER: ${{ github.event.pull_request.number }}
          COMMIT: ${{ github.event.pull_request.head.sha }}
          DIGEST: ${{ needs.plan.outputs.digest }}
          PLAN_PASSPHRASE: ${{ secrets.PLAN_PASSPHRASE }}
        run: |
          set -euo pipefail
          now=$(gh pr view "$NUMBER" --json state,headRefOid --jq '.state + " " + .headRefOid')
          if [[ $now != "OPEN $COMMIT" && $now != "MERGED $COMMIT" ]]; then
            echo "The pull request is closed, or has a newer commit than $COMMIT. Approve its latest run instead."
            exit 1
          fi
          openssl enc -d -aes-256-cbc -pbkdf2 -pass env:PLAN_PASSPHRASE -in "$RUNNER_TEMP/tfplan.enc" -out tfplan
          if [[ $(openssl dgst -sha256 -r tfplan) != "$DIGEST "* ]]; then
            echo "This is not the plan that was reviewed. Run all the jobs again."
            exit 1
          fi

      # If another pull request was applied first, Terraform says that the plan is stale.
      # Merge that one, update this branch, and review the new plan.
      - name: Apply
        env:
          GOOGLESUBS_CREDENTIALS: ${{ secrets.GOOGLESUBS_WRITE_KEY }}
          GOOGLESUBS_IMPERSONATED_USER_EMAIL: ${{ vars.GOOGLESUBS_ADMIN }}
          GOOGLE_BACKEND_CREDENTIALS: ${{ secrets.STATE_WRITE_KEY }}
        run: |
          set -euo pipefail
          terraform init -input=false
          terraform apply -input=false -lock-timeout=10m tfplan
