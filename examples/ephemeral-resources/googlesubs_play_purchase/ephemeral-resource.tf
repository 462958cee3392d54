variable "token" {
  type      = string
  ephemeral = true
}

# Stops the run unless the test account is still subscribed.
ephemeral "googlesubs_play_purchase" "tester" {
  package_name   = "com.example.app"
  purchase_token = var.token

  lifecycle {
    postcondition {
      condition     = self.state == "ACTIVE"
      error_message = "The test account is no longer subscribed."
    }
  }
}
