resource "googlesubs_reseller_book" "this" {
  path = "book.csv"
}
