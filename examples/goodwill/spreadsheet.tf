# Who gets the days, if the list is a spreadsheet of order IDs.

variable "orders_file" {
  description = "In place of tokens: a CSV or .xlsx file with an order ID in each row. Between runs, add rows but delete none."
  type        = string
  default     = null
}

variable "sheet" {
  description = "The sheet of orders_file, if several have order IDs."
  type        = string
  default     = null
}

variable "column" {
  description = "The header of its column, if several have order IDs."
  type        = string
  default     = null
}

data "googlesubs_play_subscribers" "listed" {
  count = var.orders_file == null ? 0 : 1

  package_name = var.package_name
  path         = var.orders_file
  sheet        = var.sheet
  column       = var.column

  lifecycle {
    precondition {
      condition     = length(data.googlesubs_play_purchase.listed) == 0
      error_message = "Set tokens or orders_file, not both: a subscriber in both lists would get the days twice."
    }
  }
}

locals {
  rows = merge(data.googlesubs_play_subscribers.listed[*].subscribers...)

  # A purchase goes by its order ID without a renewal's "..1", which is the same in all its rows.
  orders = { for id, row in local.rows : id => split("..", row.order_id)[0] }

  rows_given = [for id, order in local.orders : local.rows[id].row if contains(keys(local.given), order)]
  rows_left_out = {
    for row in concat(
      flatten(data.googlesubs_play_subscribers.listed[*].left_out),
      [
        for id, row in local.rows : { row = row.row, order_id = row.order_id, description = local.reasons[id] }
        if contains(keys(local.reasons), id)
      ],
    ) : format("row %03d", row.row) => join(": ", compact([row.order_id, row.description])) if !contains(local.rows_given, row.row)
  }
}
