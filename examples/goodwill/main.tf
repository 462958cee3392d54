terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

provider "googlesubs" {
  # Nobody gets more than this, whatever is typed below.
  max_deferral_days = 90

  # Nor does a list that is too long give away more than this in all.
  max_per_run = { writes = 1000, deferred_days = var.days == null ? null : var.max_days_in_all }
}

variable "package_name" {
  description = "The app's ID."
  type        = string
  default     = "com.example.app"
}

variable "tokens" {
  description = "The purchase token of each subscriber, by support ticket. For order IDs, see orders_file."
  type        = map(string)
  sensitive   = true
  default     = null
}

# The state is the only record of who has had these days, so keep it. Give days and every
# ticket again in each later run: a ticket that is left out and later put back gets the days again.
variable "days" {
  description = "Everybody in the list gets this many free days, once."
  type        = number
  default     = null
}

variable "max_days_in_all" {
  description = "With days set, the most that one run may give to all subscribers together."
  type        = number
  default     = 1000
}

# A fixed date, so that every further apply finds the goal met. A date worked out
# from timestamp() or from expiry_time would give more days away on each run.
variable "free_until" {
  description = "Nobody in the list is charged before this date, such as 2027-03-01."
  type        = string
  default     = null
}

data "googlesubs_play_purchase" "listed" {
  for_each = nonsensitive(toset(try(keys(var.tokens), sensitive([]))))

  package_name   = var.package_name
  purchase_token = var.tokens[each.key]
}

locals {
  # A purchase that has ended, or whose first payment is pending, cannot be deferred.
  not_running = ["EXPIRED", "GONE", "PENDING", "PENDING_PURCHASE_CANCELED"]

  # A purchase's id ends in a hash of its token. Hashing a linked token therefore finds its ticket.
  tickets_by_hash = { for ticket, purchase in data.googlesubs_play_purchase.listed : basename(purchase.id) => ticket... }
  linked_tickets = {
    for ticket, purchase in data.googlesubs_play_purchase.listed :
    ticket => try(local.tickets_by_hash[nonsensitive(substr(sha256(purchase.linked_purchase_token), 0, 8))], [])
  }

  # After a change of plan, Google does not always mark the old purchase as replaced, but the new one always names it.
  replaced_tickets = flatten([
    for ticket, purchase in data.googlesubs_play_purchase.listed :
    local.linked_tickets[ticket] if !contains(local.not_running, purchase.state)
  ])
  ticket_states = {
    for ticket, purchase in data.googlesubs_play_purchase.listed :
    ticket => purchase.canceled_by == "REPLACEMENT" || contains(local.replaced_tickets, ticket) ? "REPLACED" : purchase.state
  }
  tickets_left_out = {
    for ticket, state in local.ticket_states : ticket => state if state == "REPLACED" || contains(local.not_running, state)
  }

  # Every listed purchase by its ticket or order ID, and whether it is to get days now.
  chosen = merge(
    { for ticket in keys(local.ticket_states) : ticket => !contains(keys(local.tickets_left_out), ticket) },
    { for id, name in local.names : name => contains(keys(local.running), id) && !contains(keys(local.passed_over), id) },
  )
  tokens = merge(var.tokens, { for id, order in local.orders : order => local.rows[id].purchase_token })
}

resource "googlesubs_play_purchase" "goodwill" {
  for_each = { for name, chosen in local.chosen : name => name if chosen && var.free_until != null }

  package_name   = var.package_name
  purchase_token = local.tokens[each.key]
  defer_until    = var.free_until
}

# Everybody has a deferral, even if it is withheld, because dropping one would forget what it gave.
# If a warning tells you to remove one, and its days are missing, run terraform state rm on it.
# The next apply then gives the days.
resource "googlesubs_play_deferral" "goodwill" {
  for_each = var.days == null ? {} : local.chosen

  package_name   = var.package_name
  purchase_token = local.tokens[each.key]
  days           = var.days
  withhold       = each.value ? null : true

  # If both are set, the days come on top of free_until.
  depends_on = [googlesubs_play_purchase.goodwill]
}

output "next_charge" {
  value = { for name, purchase in googlesubs_play_purchase.goodwill : name => purchase.expiry_time }

  precondition {
    condition     = var.days != null || var.free_until != null
    error_message = "Set days, free_until or both."
  }

  precondition {
    condition     = var.orders_file != null || nonsensitive(var.tokens != null)
    error_message = "Nobody is listed. Set tokens or orders_file."
  }
}

locals {
  # What the deferrals themselves record. One that was sent has an expiry_time_before.
  given = {
    for name, deferral in googlesubs_play_deferral.goodwill :
    name => (
      deferral.confirmed || (deferral.days_given > 0 && !local.chosen[name]) ?
      "${deferral.days_given} days" : "not confirmed: see the warning"
    )
    if local.chosen[name] || deferral.days_given > 0 || deferral.expiry_time_before != null
  }
}

output "given" {
  value = local.given
}

output "left_out" {
  value = merge(local.rows_left_out, {
    for ticket, why in merge(local.tickets_left_out, local.reasons) :
    ticket => why if contains(keys(local.ticket_states), ticket) && !contains(keys(local.given), ticket)
  })
}
