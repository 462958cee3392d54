package e2e

// bookWrites gives each write a book of its own, so that its error and its advice can be told from the others'.
func bookWrites() []matrixWrite {
	const (
		header = "customer,sku_id,seats,plan,suspended,create_if_missing,transfer_token," +
			"alternate_email,contact_name,organization_name,postal_code,country_code\n"
		// No row has details unless it says so.
		edition, noDetails = "NAME.example," + standard, ",,,,,\n"
		adopted            = edition + ",10,FLEXIBLE,no,," + noDetails

		ours    = `{"customers": [{"id": "NAME", "domain": "NAME.example"}]`
		foreign = `{"customers": [{"id": "NAME", "domain": "NAME.example", "foreign": true, "transfer_token": "5EC2E7"}]`
		one     = `, "subscriptions": [{"customer": "NAME", "sku_id": "` + standard + `", "seats": 10}]}`
		two     = `, "subscriptions": [{"customer": "NAME", "sku_id": "` + standard + `"}, {"customer": "NAME", "sku_id": "Google-Vault"}]}`
		won     = edition + ",,,,,5EC2E7" + noDetails
	)
	resource := block(`resource "googlesubs_reseller_book" "NAME"`, `path = "NAME.csv"`, "whole_book = false")
	writes := []matrixWrite{
		{
			name: "book-suspends", method: "subscriptions.suspend", world: ours + one, rowsBefore: adopted,
			rowsAfter: edition + ",10,FLEXIBLE,yes,," + noDetails,
		},
		{
			name: "book-sets-seats", method: "subscriptions.changeSeats", world: ours + one, rowsBefore: adopted,
			rowsAfter: edition + ",12,FLEXIBLE,no,," + noDetails,
		},
		{
			name: "book-orders", method: "subscriptions.insert", world: ours + one,
			rowsAfter: "NAME.example," + identity + ",3,FLEXIBLE,,yes," + noDetails, once: true,
		},
		{
			name: "book-switches", method: "subscriptions.insert", world: ours + one, rowsBefore: adopted,
			rowsAfter: "NAME.example," + plus + ",10,FLEXIBLE,no,," + noDetails, once: true,
		},
		{
			name: "book-creates", method: "customers.insert", world: "{}",
			rowsAfter: edition + ",5,FLEXIBLE,,yes,,it@mail.example,IT desk,New Ltd,94043,US\n", once: true,
		},
		{name: "book-wins-one", method: "subscriptions.insert", world: foreign + one, rowsAfter: won, once: true},
		{name: "book-wins-two", method: "batch", world: foreign + two, rowsAfter: won, once: true},
	}
	for i, write := range writes {
		writes[i].before, writes[i].after = resource, resource
		writes[i].rowsBefore, writes[i].rowsAfter = header+write.rowsBefore, header+write.rowsAfter
	}
	return writes
}

func (w *world) writeRows(write matrixWrite, rows string) {
	if rows != "" {
		w.write(write.name+".csv", rows)
	}
}
