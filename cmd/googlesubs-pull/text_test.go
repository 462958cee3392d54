package main

import (
	"testing"

	"terraform-provider-googlesubs/internal/reseller"
)

func named(s reseller.Subscription, name string) reseller.Subscription {
	s.SKUName = name
	return s
}

func TestPullsIntoTextFiles(t *testing.T) {
	const (
		gam = "customerId,skuId,subscriptionId,customerDomain,plan.planName,renewalSettings.renewalType," +
			"seats.maximumNumberOfSeats,seats.numberOfSeats,skuName,status\n"
		console = "Customer,Product,Sku,Subscription status,Payment plan,Assigned licenses,Purchased licenses,Cloud Identity Id\n"
	)
	type google = []reseller.Account
	for name, c := range map[string]struct {
		before, after string
		google        google
		prints        string
	}{
		"only a header, with the facts": {
			before: "customer;sku_id;seats;suspended;sku_name;status;licensed_seats;term_end;notes\r\n",
			after: "customer;sku_id;seats;suspended;sku_name;status;licensed_seats;term_end;notes\r\n" +
				"acme.example;1010020028;30;false;Google Workspace Business Standard;ACTIVE;7;2031-03-04;\r\n",
			google: google{acme(annual(standard, 30))},
		},
		"GAM's export": {
			before: gam + "C01,1010020028,11,acme.example,FLEXIBLE,,25,0,Google Workspace Business Standard,ACTIVE\n",
			after: gam + "C01,1010020025,11,apex.example,ANNUAL_MONTHLY_PAY,CANCEL,25,40,Google Workspace Business Plus,ACTIVE\n" +
				"C02,Google-Vault,,birch.example,FLEXIBLE,,9,,Google Vault,ACTIVE\n",
			google: google{customer("C01", "apex.example", annual(plus, 40)), birch(flexible(vault, 9))},
		},
		"GAM's export, with a new plan and the same seats": {
			before: gam + "C01,1010020028,11,acme.example,FLEXIBLE,,25,0,Google Workspace Business Standard,ACTIVE\n",
			after:  gam + "C01,1010020028,11,acme.example,ANNUAL_MONTHLY_PAY,CANCEL,25,25,Google Workspace Business Standard,ACTIVE\n",
			google: google{acme(annual(standard, 25))},
		},
		"GAM's export, with a stale value in a column that was not read": {
			before: gam + "C01,1010020028,11,acme.example,FLEXIBLE,AUTO_RENEW_MONTHLY_PAY,,9,Google Workspace Business Standard,ACTIVE\n",
			after:  gam + "C01,1010020028,11,acme.example,ANNUAL_MONTHLY_PAY,CANCEL,,,Google Workspace Business Standard,ACTIVE\n",
			google: google{acme(annual(standard, 25))},
		},
		"the console's export": {
			before: console + "acme.example,Google Workspace,Google Workspace Business Standard,Active,Annual Plan (Monthly Payment),3,20,C01\n",
			after: console + "acme.example,Google Workspace,Google Workspace Business Plus,Active,Annual Plan (Monthly Payment),3,40,C01\n" +
				"birch.example,,Google Workspace Business Standard,,Annual Plan (Monthly Payment),,9,C02\n",
			google: google{acme(annual(plus, 40)), birch(annual(standard, 9))},
		},
		"names of SKUs only": {
			before: "domain,sku_name\nacme.example,business standard\n",
			after:  "domain,sku_name\nacme.example,Google Workspace Business Plus\nacme.example,1019990001\n",
			google: google{acme(flexible(plus, 30), named(flexible("1019990001", 5), "Something New"))},
		},
		"teams": {
			before: "customer,sku_id,seats\nacme.example,Google-Vault,30\n",
			after:  "customer,sku_id,seats\nacme.example,Google-Vault,30\nC02,Google-Vault,9\n",
			google: google{acme(flexible(vault, 30)), customer("C02", "acme.example", flexible(vault, 9))},
		},
		"teams, with a column for the ID": {
			before: "domain,customer_id,sku_id\nacme.example,C01,Google-Vault\n",
			after:  "domain,customer_id,sku_id\nacme.example,C01,Google-Vault\nC02,C02,Google-Vault\n",
			google: google{acme(flexible(vault, 30)), customer("C02", "acme.example", flexible(vault, 9))},
		},
		"text from Google that is like a formula": {
			before: "customer,sku_id,sku_name\n",
			after:  "customer,sku_id,sku_name\nacme.example,1019990001,'=1+1\n",
			google: google{acme(named(flexible("1019990001", 5), "=1+1"))},
		},
		"a bad row": {
			before: "customer,sku_id,seats\nacme.example,1010020028,30\nbirch.example,1010020028,lots\n",
			after:  "customer,sku_id,seats\nacme.example,1010020028,35\nbirch.example,1010020028,lots,\n",
			google: google{acme(flexible(standard, 35)), birch(flexible(standard, 9))},
			prints: `row 3, column C (seats): "lots"`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := csvBook(t, c.before, c.google...)
			contains(t, exits(t, 0, stateOf(b)), c.prints)
			holds(t, "book.csv", c.after)
			if c.prints == "" {
				leavesNoEdit(t, b)
			}
		})
	}
}
