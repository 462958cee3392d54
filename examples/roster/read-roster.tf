variable "roster_file" {
  description = "A CSV file with the columns customer and sku_id, and any of seats, plan, renewal_type, suspended and allow_commitment. Other columns are ignored."
  type        = string
  default     = "roster.csv"
}

locals {
  # Excel's "CSV UTF-8" has a byte-order mark, CRLF, and rows of nothing but commas.
  text  = try(trimprefix(file(var.roster_file), "\ufeff"), "")
  lines = [for line in split("\n", replace(local.text, "/\r\n?/", "\n")) : line if length(regexall("^[\\s,\"]*$", line)) == 0]

  first_line = try(local.lines[0], "")
  columns = [
    for i, cell in split(",", local.first_line) :
    coalesce(replace(lower(trimspace(replace(cell, "\"", ""))), "/[\\s-]+/", "_"), "unnamed_${i}")
  ]
  has_header = contains(local.columns, "customer") && contains(local.columns, "sku_id")

  csv   = join("\n", [for i, line in local.lines : i == 0 ? join(",", local.columns) : line])
  blank = { seats = "", plan = "", renewal_type = "", suspended = "", allow_commitment = "" }
  rows = [
    for row in try(csvdecode(local.csv), []) : merge(local.blank, { for column, cell in row : column => trimspace(cell) })
    if local.has_header
  ]

  flags = { "" = null, "true" = true, "yes" = true, "1" = true, "false" = false, "no" = false, "0" = false }
  bad_cells = flatten([
    for row in local.rows : concat(
      [for column in ["customer", "sku_id"] : "a row has no ${column}; remove any row of totals or notes" if row[column] == ""],
      can(regex("^((\\d+|\\d{1,3}(,\\d{3})+)(\\.00?)?)?$", row.seats)) ? [] : ["seats of ${row.customer} is \"${row.seats}\", not a whole number"],
      [for column in ["suspended", "allow_commitment"] : "${column} of ${row.customer} is \"${row[column]}\", not yes or no" if !contains(keys(local.flags), lower(row[column]))],
    )
  ])

  rows_by_key = { for row in local.rows : "${trimsuffix(lower(row.customer), ".")}/${row.sku_id}" => row... }
  repeated    = [for key, rows in local.rows_by_key : key if length(rows) > 1]

  roster = {
    for key, rows in local.rows_by_key : key => merge(rows[0], {
      seats            = try(tonumber(replace(rows[0].seats, ",", "")), null)
      suspended        = try(local.flags[lower(rows[0].suspended)], null)
      allow_commitment = try(local.flags[lower(rows[0].allow_commitment)], null)
    })
  }

  problem = (
    !fileexists(var.roster_file) ? "does not exist." :
    !can(file(var.roster_file)) || strcontains(local.text, "\u0000") ? "is not UTF-8. Save it as \"CSV UTF-8\"." :
    !local.has_header && can(regex("[;\t]", local.first_line)) ? "has semicolons or tabs between its cells. Save it with commas; Excel takes the separator from the system's regional settings." :
    !local.has_header ? "must start with a header that has customer and sku_id, but starts with \"${local.first_line}\". Remove any title row above the header." :
    !can(csvdecode(local.csv)) ? "has a repeated column, a stray quote, or a row with more or fewer cells than its header." :
    length(local.bad_cells) > 0 ? "has cells that cannot be read: ${join("; ", local.bad_cells)}." :
    length(local.repeated) > 0 ? "has more than one row for ${join(", ", local.repeated)}." :
    ""
  )
}

# The precondition stops the plan, so a file that is misread never looks like an empty roster.
output "subscriptions_in_roster" {
  value = length(local.roster)

  precondition {
    condition     = local.problem == ""
    error_message = "${var.roster_file} ${local.problem}"
  }
}
