variable "name" {
  description = "The environment's name, such as preview1. Reuse a few names, since each new one makes a new customer."
  type        = string
  default     = "preview1"

  validation {
    condition     = can(regex("^[a-z0-9]([a-z0-9-]*[a-z0-9])?$", var.name))
    error_message = "The name becomes part of a domain, so use only lowercase letters, digits and hyphens between them."
  }
}

variable "reseller_domain" {
  description = "The domain of your test console, without goog-test."
  type        = string
  default     = "reseller.example"
}

variable "contact_email" {
  description = "Where Google sends mail about the test customer. It must be outside the customer's domain."
  type        = string
  default     = "previews@mail.example"
}

variable "seats" {
  description = "The seat limit of the edition and of the add-on."
  type        = number
  default     = 5
}

variable "package_name" {
  description = "The ID of your app."
  type        = string
  default     = "com.example.app"
}

variable "tokens" {
  description = "The purchase token of each Play test account. Pass it in TF_VAR_tokens, which keeps it out of the list of processes."
  type        = object({ checkout = string, renewal = string })
  sensitive   = true
}

variable "active_until" {
  description = "A fixed date until which the Play test accounts must stay subscribed, such as 2027-03-01. Unset, they get no free days."
  type        = string
  default     = null
}
