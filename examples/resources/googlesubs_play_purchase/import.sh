# Terraform prints import IDs, and this one holds the token. Prefer to declare the
# resource and apply, which adopts the purchase.
# The ID is package_name/purchase_token or package_name/product_id/purchase_token.
terraform import googlesubs_play_purchase.tester com.example.app/token-new
