# The ID is the primary domain or the unique ID.
terraform import googlesubs_reseller_customer.dune dune.example
