// Package e2e tests the built provider through the real Terraform CLI, for what
// terraform-plugin-testing cannot see: warnings, saved plans, logs and signals.
package e2e
