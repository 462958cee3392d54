#!/usr/bin/env bash
# Runs examples/book and then examples/demo against the emulator, with the real CLI.
set -euo pipefail

echo "Building the provider and its tools. The first build takes a minute or two."
source "$(dirname "$0")/sandbox.sh" "$1"
build "$sandbox/emulator" ./cmd/googlesubs-emulator
build "$sandbox/review" ./cmd/googlesubs-review
build "$sandbox/pull" ./cmd/googlesubs-pull

color=-no-color
if [[ -t 1 && -z ${NO_COLOR:-} ]]; then color=; fi

say() { printf '\n==> %s\n\n' "$1"; }

# Bash's own sockets, so that the demo needs nothing but Go and make.
control() {
  exec 3<>"/dev/tcp/${emulator_host%:*}/${emulator_host##*:}"
  printf '%s /emulator/%s HTTP/1.0\r\nContent-Length: %d\r\n\r\n%s' "$1" "$2" "${#3}" "$3" >&3
  sed '1,/^\r*$/d' <&3
  exec 3<&-
}

review() {
  say "The plan, as a reviewer sees it: terraform plan -out=demo.plan -json | googlesubs-review"
  tf plan -out=demo.plan -json | "$sandbox/review"
}

apply() {
  say "The apply. Terraform repeats the warnings at its end."
  tf apply $color -compact-warnings demo.plan

  say "The writes that reached the emulator."
  control GET calls "" | grep -oE '"method":"[^"]*"|"changed":true' |
    awk -F'"' '$2 == "method" { method = $4 } $2 == "changed" { print "  " method }'
}

pull() {
  tf plan -out=pullplan >/dev/null
  tf show -json pullplan | (cd "$sandbox/work" && "$sandbox/pull")
}

mkfifo "$sandbox/ready"
"$sandbox/emulator" -listen 127.0.0.1:0 -scenario "$root/examples/demo/scenario.json" >"$sandbox/ready" &
emulator_pid=$!
IFS='=' read -r _ emulator_host <"$sandbox/ready"

book=$sandbox/work/book.csv
cp "$root"/examples/book/{main.tf,book.csv} "$sandbox/work"
tf init >/dev/null

say "Part 1, a reseller's book. The first apply only adopts it, and googlesubs-pull fills it."
tf apply -auto-approve >/dev/null
pull >/dev/null
cat "$book"

say "You suspend acme.example and raise birch.example to 45 seats. Meanwhile cedar.example goes to 12 in the console."
edited=$(sed -e '/^acme/s/,false,/,yes,/' -e '/^birch/s/,40,/,45,/' "$book")
printf '%s\n' "$edited" | tee "$book"
control POST world '{"subscriptions": [{"customer": "cedar.example", "sku_id": "1010020028", "seats": 12}]}' >/dev/null

review
apply

say "Nobody edited cedar.example's row, so nothing was written there. A pull brings the change in."
pull

say "The book and Google agree."
tf plan $color -detailed-exitcode

say "Part 2, in a fresh world: examples/demo declares a resource for each purchase and subscription."
control PUT world "$(<"$root/examples/demo/scenario.json")" >/dev/null
control DELETE calls "" >/dev/null
rm "$sandbox"/work/terraform.tfstate*
cp "$root/examples/demo/main.tf" "$sandbox/work"

review
say "Another job can review the saved plan later: terraform show -json demo.plan | googlesubs-review"
tf show -json demo.plan | "$sandbox/review"
apply

say "A second plan finds nothing to do."
tf plan $color -detailed-exitcode

say "A slip would suspend every customer. max_per_run stops the plan."
status=0
tf plan -var suspend_all=true -json | "$sandbox/review" 2>/dev/null || status=$?
[[ $status == 1 ]] || exit 1

say "Someone lifts the suspension behind Terraform's back. The next plan catches it."
control POST world '{"subscriptions": [{"customer": "acme.example", "sku_id": "1010020028", "suspension_reasons": []}]}'
status=0
tf plan $color -detailed-exitcode || status=$?
[[ $status == 2 ]]
