variable "token" {
  type      = string
  ephemeral = true
}

ephemeral "googlesubs_play_purchase" "tester" {
  package_name   = "com.example.app"
  purchase_token = var.token
}

# Stops the run unless the test account is still subscribed. The condition has a resource of its own,
# because terraform show -json crashes in Terraform 1.11 if an ephemeral block has one.
resource "terraform_data" "tester_is_subscribed" {
  lifecycle {
    precondition {
      condition     = ephemeral.googlesubs_play_purchase.tester.state == "ACTIVE"
      error_message = "The test account is no longer subscribed."
    }
  }
}
