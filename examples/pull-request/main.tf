terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }

  # The workflow needs your state, so give it a back end. Its credentials go in
  # the workflow's Plan and Apply steps, never here.
  #
  # backend "gcs" {
  #   bucket = "my-terraform-state"
  # }
}

variable "read_only" {
  description = "Overrides GOOGLESUBS_READ_ONLY. The workflow leaves it unset, because a plan that is saved with true cannot be applied."
  type        = bool
  default     = null
}

variable "fail_on_drift" {
  description = "Fails the plan if Google differs in a way that no apply would mend. The nightly run sets it."
  type        = bool
  default     = false
}

# A pull request can edit this file, so also give the job that plans it a key that
# has only the apps.order.readonly scope.
provider "googlesubs" {
  read_only = var.read_only

  # A plan that goes over one of these fails. Raise a limit in the same pull
  # request as the change that needs it, where the reviewer sees both.
  max_per_run = {
    writes          = 50
    suspensions     = 10
    annual_seats    = 100
    renewal_changes = 10
    repairs         = 5
    cancellations   = 0
    transfers       = 0
  }
}

resource "googlesubs_reseller_subscription" "acme" {
  customer = "acme.example"
  sku_id   = "1010020028"
  seats    = 30

  lifecycle {
    postcondition {
      condition     = self.in_sync || !var.fail_on_drift
      error_message = "Google differs from this resource, and an apply would not mend it. The plan's warning says how."
    }
  }
}
