# The ID is customer/sku_id. The first apply after an import never orders or switches.
terraform import googlesubs_reseller_subscription.acme acme.example/1010020028
