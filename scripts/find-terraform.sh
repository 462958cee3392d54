#!/usr/bin/env bash
# Prints the path of the CLI to use: the one in TF_ACC_TERRAFORM_PATH, terraform
# or tofu from the PATH, or else a pinned Terraform in the user's cache.
set -euo pipefail

pinned=1.11.4

if [[ -n ${TF_ACC_TERRAFORM_PATH:-} ]]; then
  echo "$TF_ACC_TERRAFORM_PATH"
  exit
fi
if command -v terraform || command -v tofu; then
  exit
fi

cache=${XDG_CACHE_HOME:-$HOME/.cache}/terraform-provider-googlesubs/terraform-$pinned
if [[ ! -x $cache/terraform ]]; then
  echo "Neither terraform nor tofu is on the PATH. Installing Terraform $pinned in $cache." >&2
  mkdir -p "$cache"
  go -C "$(dirname "$0")/../tools" tool hc-install install -version "$pinned" -path "$cache" terraform >&2 || {
    echo "The download failed. Put terraform or tofu on the PATH, and run this again." >&2
    exit 1
  }
fi
echo "$cache/terraform"
