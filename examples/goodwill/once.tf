# A user who changes plan or subscribes again gets a new purchase. This file decides which purchases
# to pass over, so that such a user gets the days only once.

variable "give_anyway" {
  description = "Tickets or order IDs, as left_out shows them, of running purchases that you have checked and that are to get the days."
  type        = set(string)
  default     = []
}

locals {
  # Tickets in the shape of the spreadsheet's rows, so that one set of rules holds for both.
  tickets = {
    for ticket, purchase in data.googlesubs_play_purchase.listed : ticket => {
      order_id         = ticket
      status           = lookup(local.tickets_left_out, ticket, "RUNNING")
      ended            = !contains(["RUNNING", "PENDING"], lookup(local.tickets_left_out, ticket, "RUNNING"))
      refunded         = false
      replaces         = local.linked_tickets[ticket]
      subscribed_since = purchase.start_time
      read_time        = plantimestamp()
    } if var.days != null
  }

  subscribers = merge(local.rows, local.tickets)
  names       = merge(local.orders, { for ticket in keys(local.tickets) : ticket => ticket })
  running     = { for id, subscriber in local.subscribers : id => subscriber if subscriber.status == "RUNNING" }
}

locals {
  now = {
    for id, subscriber in local.subscribers : id => {
      # This is true only if the purchase can never be given days. GONE and REFUNDED do not prove that, since
      # Google may accept the token again. A ticket never counts, since its deferral may be older than this record.
      ended            = contains(keys(local.rows), id) && contains(["EXPIRED", "REPLACED"], subscriber.status)
      refunded         = subscriber.refunded
      replaces         = subscriber.replaces
      subscribed_since = subscriber.subscribed_since
      read_time        = subscriber.read_time
      # Rows are only ever added, so the length of the list tells an earlier run from a later one.
      list_length = length(local.subscribers)
    }
  }
}

# This records each order as it was when it was first listed. If that is forgotten, the subscriber can
# get the days again. The advice stands on the resource's first line because Terraform's error quotes that line.
resource "terraform_data" "keep_this_order_in_the_file" { # Keep prevent_destroy. Put back days, and each order as it was.
  for_each = { for id, order in local.orders : order => id }
  input    = local.now[each.value]

  lifecycle {
    ignore_changes  = [input]
    prevent_destroy = true
  }
}

# The same for tickets, which may be dropped once they are closed.
resource "terraform_data" "ticket" {
  for_each = { for ticket in keys(local.tickets) : ticket => ticket }
  input    = local.now[each.key]

  lifecycle {
    ignore_changes = [input]
  }
}

resource "terraform_data" "keep_days_set" { # Keep prevent_destroy. Put back days, and each order as it was.
  count = var.orders_file != null && var.days != null ? 1 : 0

  lifecycle {
    prevent_destroy = true
  }
}

locals {
  at_first = merge(
    { for id, order in local.orders : id => terraform_data.keep_this_order_in_the_file[order].input },
    { for ticket in keys(local.tickets) : ticket => terraform_data.ticket[ticket].input },
  )

  # These purchases have ended since they were listed. They may have had the days, and their users may be back.
  departed = [for id, subscriber in local.subscribers : id if var.days != null && subscriber.ended && !local.at_first[id].ended]

  # For each running purchase, these are the ended ones that Google links to it, or once did.
  links = { for id, subscriber in local.subscribers : id => concat(subscriber.replaces, local.at_first[id].replaces) }
  earlier = {
    for id in keys(local.running) :
    id => [for old in local.departed : local.names[old] if contains(local.links[id], old) || contains(local.links[old], id)]
  }

  # Google does not keep every link. So a purchase that was listed later is known to belong to another
  # user only if it had already begun while the ended purchase was still running.
  maybe_earlier = {
    for id in keys(local.running) : id => [
      for old in local.departed : local.names[old]
      if local.at_first[old].list_length < local.at_first[id].list_length &&
      try(timecmp(local.at_first[id].subscribed_since, local.at_first[old].read_time) >= 0, true)
    ]
  }

  # The other tickets with the same token, unless they were added later.
  twins = {
    for id in keys(local.running) : id => [
      for other in try(local.tickets_by_hash[basename(data.googlesubs_play_purchase.listed[id].id)], []) : other
      if other != id && local.at_first[other].list_length <= local.at_first[id].list_length
    ]
  }

  passed_over = {
    for id, subscriber in local.running : id => subscriber
    if !contains(var.give_anyway, subscriber.order_id) &&
    (
      length(concat(local.earlier[id], local.maybe_earlier[id], local.twins[id])) > 0 ||
      (subscriber.refunded && local.at_first[id].refunded)
    )
  }

  # Only the deferrals know who was given days, and one deferral cannot depend on another. So days that
  # are still owed reach a later purchase only when you add it to give_anyway.
  earlier_given = {
    for id in keys(local.passed_over) : id => join(", ", setintersection(concat(local.earlier[id], local.twins[id]), keys(local.given)))
  }
  maybe_earlier_given = {
    for id in keys(local.passed_over) : id => join(", ", setintersection(local.maybe_earlier[id], keys(local.given)))
  }
  reasons = {
    for id, subscriber in local.passed_over : id => (
      local.earlier_given[id] != "" ? "the same subscriber as ${local.earlier_given[id]}, who is in given" :
      subscriber.refunded ? "refunded already; to give the days too, add it to give_anyway" :
      length(local.earlier[id]) > 0 ?
      "still owed the days: ${join(", ", local.earlier[id])} ended before it got them; add ${subscriber.order_id} to give_anyway" :
      local.maybe_earlier_given[id] != "" ? format(
        "Google's links cannot rule out that this is the subscriber of %s, who is in given; if it is not, add it to give_anyway",
        local.maybe_earlier_given[id],
      ) :
      length(local.twins[id]) > 0 ? "the same token as ${join(", ", local.twins[id])}; add only one of them to give_anyway" :
      "may be a subscriber who was listed before, and got no days; add it to give_anyway"
    )
  }
}
