// Package subscribers is the data source googlesubs_play_subscribers.
package subscribers

import (
	"context"
	"fmt"
	"strings"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/query"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/roster"
)

const argPath reconcile.Argument = "path"

// maxMistakesShown keeps the warning on one screen.
const maxMistakesShown = 10

// DataSource finds the subscribers behind a spreadsheet of order IDs.
var DataSource = query.Kind{
	Name: "play_subscribers",
	Description: "Reads Google Play order IDs from a CSV, TSV or .xlsx file, and finds the subscriber behind each. " +
		"A subscriber with several orders is listed once. A row that leads to no subscriber goes into `left_out`, and causes no error. " +
		"It makes two calls for each order, and one more for each change of plan. The purchase tokens are stored in state. " +
		"[`examples/goodwill`](../../examples/goodwill) gives free days with it.",
	New: func() query.Query { return &lookup{} },
}

type lookup struct {
	packageName, path string
	column            roster.ColumnQuery
	found             list
}

func (l *lookup) String() string { return "the subscribers of " + l.path }

func (l *lookup) Arguments() argument.List {
	trim := func(text string) (string, error) { return input.Trim(text), nil }
	return argument.List{
		argument.Text("package_name", &l.packageName, "The app's ID, such as `com.example.app`.").
			As(argument.Required).Clean(play.ParsePackageName),
		argument.Text(argPath, &l.path, "The file, with an order ID in each row. Other columns and empty rows are ignored. "+
			"A relative path starts from the folder in which Terraform runs.").As(argument.Required).Clean(roster.CleanPath),
		argument.Text("sheet", &l.column.Sheet, "The sheet of a workbook. By default, the only visible one that has order IDs.").Clean(trim),
		argument.Text("column", &l.column.Header, "The header of the column. By default it is the one that holds IDs which start with `GPA.`, "+
			"or of several such, the one called `order_id`, `Order number` or `Order`.").Clean(trim),
	}
}

func (l *lookup) Read(ctx context.Context, connected *connection.Connection) ([]reconcile.Obstacle, error) {
	l.column.Holds, l.column.Fits, l.column.Headers = "order IDs", play.IsUsualOrderID, []string{"order_id", "Order number", "Order"}
	entries, err := roster.ReadColumn(l.path, l.column)
	if err != nil {
		return []reconcile.Obstacle{{
			Argument: argPath, Fatal: true, Summary: "Cannot read the order IDs in " + l.path, Remedy: report.Sentence(err.Error()),
		}}, nil
	}
	rows, orderIDs := parse(entries)
	byOrder, err := connected.Play.FindSubscribers(ctx, l.packageName, orderIDs)
	if err != nil {
		return nil, err
	}
	l.found = newList(rows, byOrder)
	return l.warnOfMistakes(), nil
}

// warnOfMistakes names the rows that somebody should correct.
func (l *lookup) warnOfMistakes() []reconcile.Obstacle {
	var lines []string
	for _, row := range l.found.leftOut {
		if row.reason == notAnOrderID {
			lines = append(lines, fmt.Sprintf("Row %d: %s.", row.number, row.description))
		}
		if row.reason == play.StatusUnknownOrder {
			lines = append(lines, fmt.Sprintf("Row %d: %s: %s.", row.number, row.orderID, row.description))
		}
	}
	if len(lines) == 0 {
		return nil
	}
	if more := len(lines) - maxMistakesShown; more > 0 {
		lines = append(lines[:maxMistakesShown], fmt.Sprintf("left_out lists these, and %d more.", more))
	}
	return []reconcile.Obstacle{
		{Argument: argPath, Summary: "Some rows of " + l.path + " name no order of " + l.packageName, Remedy: strings.Join(lines, "\n")},
	}
}

func (l *lookup) Attributes() attribute.List {
	return attribute.List{
		attribute.ObjectMap("subscribers", l.found.subscribers, subscriberAttributes,
			"One entry for each purchase, running or not. The key is a hash of its token, "+
				"so it stays the same whichever of its orders the file has."),
		attribute.Objects("left_out", l.found.leftOut, rowAttributes,
			"The rows that add no `RUNNING` subscriber, with the reason, in the file's order."),
	}
}

func subscriberAttributes(s subscriber) attribute.List {
	return attribute.List{
		attribute.Text("purchase_token", s.Token, "The purchase's token.").Sensitive(),
		attribute.Text("product_id", s.ProductID, "Its product that expires last."),
		attribute.Text("status", s.Status, "`RUNNING`, which includes canceled, paused and on hold; `PENDING`; or how it ended: "+
			"`REPLACED` by a later purchase, `REFUNDED`, `EXPIRED` or `GONE`."),
		attribute.Bool("ended", s.Ended(), "Whether `status` is neither `RUNNING` nor `PENDING`."),
		attribute.Bool("refunded", s.OrderRefunded, "Whether all its orders in the file were refunded in full. It may be running all the same."),
		attribute.Texts("replaces", s.Replaces, "The keys of the same user's earlier purchases, newest first, as far back as Google keeps them. "+
			"Google links every change of plan. It links a new subscription to an expired one only if it was bought in the Play Store, "+
			"and only until it is acknowledged. Empty once it has ended."),
		attribute.Time("subscribed_since", s.Since, "When the oldest purchase in `replaces` began, or this one if there is none. "+
			"Null if Google no longer keeps the oldest, and once this purchase has ended."),
		attribute.Time("read_time", s.ReadAt, "Google's clock at the read."),
		attribute.Number("row", new(int64(s.first.number)), "The number of its first row, as a spreadsheet shows it."),
		attribute.Text("order_id", s.first.orderID, "The order ID in that row."),
	}
}

func rowAttributes(r row) attribute.List {
	return attribute.List{
		attribute.Number("row", new(int64(r.number)), "The row's number, as a spreadsheet shows it."),
		attribute.Text("order_id", r.orderID, "Its order ID. Null if the cell holds none."),
		attribute.Text("reason", r.reason,
			"`NOT_AN_ORDER_ID`, `UNKNOWN_ORDER`, `NOT_A_SUBSCRIPTION`, `UNKNOWN_PURCHASE`, `REPEAT`, or the subscriber's `status`."),
		attribute.Text("description", r.description, "The reason, in words."),
	}
}
