package play

import (
	"container/heap"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// The values of notificationType.
const (
	typeRecovered             = 1
	typeRenewed               = 2
	typeCanceled              = 3
	typePurchased             = 4
	typeOnHold                = 5
	typeInGrace               = 6
	typeRestarted             = 7
	typeDeferred              = 9
	typePaused                = 10
	typePauseScheduled        = 11
	typeRevoked               = 12
	typeExpired               = 13
	typeItemsChanged          = 17
	typeCancellationScheduled = 18
	typePendingCanceled       = 20

	notificationVersion = "1.0"
)

// The values of refundType.
const refundTypeFull, refundTypeQuantity = 1, 2

// subscriptionIDEnds is when Google stops sending subscriptionId.
var subscriptionIDEnds = time.Date(2027, time.August, 31, 0, 0, 0, 0, time.UTC)

// event is a notification, or a run of like ones at even intervals. A run keeps
// a long jump of the clock cheap.
type event struct {
	// kind is a notificationType, or 0 for an order that was voided.
	kind  int
	time  api.Time
	count int
	every time.Duration

	packageName, token, product, orderID string
	refundType                           int
	// place keeps the events of one millisecond in order.
	place int
}

func (p *Purchase) record(e event) {
	e.packageName, e.token = p.PackageName, p.Token
	if len(p.AddOns) == 0 {
		e.product = p.ProductID
	}
	p.events = append(slices.Clip(p.events), e)
}

func (p *Purchase) notify(now api.Time, kind int) { p.record(event{kind: kind, time: now, count: 1}) }

func (p *Purchase) notifyVoided(now api.Time, orderIDs ...string) {
	for _, id := range orderIDs {
		p.record(event{orderID: id, refundType: refundTypeFull, time: now, count: 1})
	}
}

// Notification is a real-time developer notification.
type Notification struct {
	Version         string                   `json:"version"`
	PackageName     string                   `json:"packageName"`
	EventTimeMillis int64                    `json:"eventTimeMillis,string"`
	Subscription    subscriptionNotification `json:"subscriptionNotification,omitzero"`
	Voided          voidedNotification       `json:"voidedPurchaseNotification,omitzero"`
	Test            testNotification         `json:"testNotification,omitzero"`
}

type subscriptionNotification struct {
	Version          string `json:"version"`
	NotificationType int    `json:"notificationType"`
	PurchaseToken    string `json:"purchaseToken"`
	SubscriptionID   string `json:"subscriptionId,omitempty"`
}

type voidedNotification struct {
	PurchaseToken string `json:"purchaseToken"`
	OrderID       string `json:"orderId"`
	ProductType   int    `json:"productType"`
	RefundType    int    `json:"refundType"`
}

type testNotification struct {
	Version string `json:"version"`
}

// ConsoleTest is what the test button in Play Console sends.
func ConsoleTest(packageName string, now time.Time) Notification {
	return Notification{
		Version: notificationVersion, PackageName: packageName, EventTimeMillis: now.UnixMilli(), Test: testNotification{notificationVersion},
	}
}

func (e event) notification() Notification {
	const subscription = 1
	n := Notification{Version: notificationVersion, PackageName: e.packageName, EventTimeMillis: e.time.Millis()}
	if e.kind == 0 {
		n.Voided = voidedNotification{e.token, e.orderID, subscription, e.refundType}
		return n
	}
	n.Subscription = subscriptionNotification{Version: notificationVersion, NotificationType: e.kind, PurchaseToken: e.token}
	if e.time.Before(subscriptionIDEnds) {
		n.Subscription.SubscriptionID = e.product
	}
	return n
}

// Listen makes the service keep what happens from now on, for TakeNotifications.
func (s *Service) Listen(now time.Time) {
	s.catchUp(now)
	s.listening, s.events = true, nil
}

// TakeNotifications returns what has happened since the last call, oldest first.
// It gives at most limit, and counts the rest as dropped.
func (s *Service) TakeNotifications(now time.Time, limit int) (notifications []Notification, dropped int) {
	s.catchUp(now)
	queue := eventQueue(s.events)
	s.events = nil
	heap.Init(&queue)
	for len(queue) > 0 && len(notifications) < limit {
		first := &queue[0]
		notifications = append(notifications, first.notification())
		first.count--
		if first.count == 0 {
			heap.Pop(&queue)
		} else {
			first.time = first.time.Plus(first.every)
			heap.Fix(&queue, 0)
		}
	}
	for _, left := range queue {
		dropped += left.count
	}
	return notifications, dropped
}

// catchUp stores what time has done to the purchases.
func (s *Service) catchUp(now time.Time) {
	if now.Before(s.quietUntil) {
		return
	}
	s.quietUntil = now.Add(api.Day)
	for _, token := range s.tokens() {
		s.store(s.purchases[token].at(now, s.Switches))
	}
}

// eventQueue is a heap with the oldest event first.
type eventQueue []event

func (q eventQueue) Len() int      { return len(q) }
func (q eventQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }

func (q eventQueue) Less(i, j int) bool {
	if order := q[i].time.Compare(q[j].time.Time); order != 0 {
		return order < 0
	}
	return q[i].place < q[j].place
}

func (q *eventQueue) Push(e any) { *q = append(*q, e.(event)) }

func (q *eventQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
