terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

provider "googlesubs" {
  credentials = "~/keys/terraform.json"

  # For the Reseller API only.
  impersonated_user_email = "admin@reseller.example"
}
