package review

import (
	"regexp"
	"slices"
)

type action string

const (
	create  action = "create"
	update  action = "update"
	replace action = "replace"
	destroy action = "delete"
	forget  action = "remove"
	move    action = "move"
	adopt   action = "import"
)

type resource struct {
	Address string `json:"addr"`
}

type change struct {
	Resource  resource  `json:"resource"`
	Action    action    `json:"action"`
	Importing *struct{} `json:"importing"`
	Reason    string    `json:"reason"`
}

// changeList holds a plan's changes, whichever form the plan was read from.
type changeList struct {
	// changes are this provider's. Those of other providers are only counted.
	changes      []change
	otherChanges int
	// dataChanges is the part of otherChanges that is terraform_data.
	dataChanges int
	actions     map[action]int
	// ofType holds up to two addresses of each of this provider's types, changed or not.
	ofType map[string][]string
}

func newChangeList() changeList {
	return changeList{actions: map[action]int{}, ofType: map[string][]string{}}
}

// modules matches the start of an address. It walks the modules, since their keys can hold anything.
const modules = `^(module\.[^.\[]+(\[(\d+|"(\\.|[^"\\])*")\])?\.)*`

var (
	// ourResource matches the address of a managed resource of this provider.
	ourResource   = regexp.MustCompile(modules + `(?P<type>googlesubs_\w*)`)
	terraformData = regexp.MustCompile(modules + `terraform_data\.`)
)

func (l *changeList) addAddress(address string) {
	kind := typeOf(address)
	if known := l.ofType[kind]; kind != "" && len(known) < 2 && !slices.Contains(known, address) {
		l.ofType[kind] = append(known, address)
	}
}

// typeOf is empty for what is not a resource of this provider.
func typeOf(address string) string {
	if found := ourResource.FindStringSubmatch(address); found != nil {
		return found[ourResource.SubexpIndex("type")]
	}
	return ""
}

func (l *changeList) addChange(c change) {
	l.addAddress(c.Resource.Address)
	l.actions[c.Action]++
	switch {
	case !c.Action.changesSomething():
	case ourResource.MatchString(c.Resource.Address):
		l.changes = append(l.changes, c)
	case terraformData.MatchString(c.Resource.Address):
		l.otherChanges++
		l.dataChanges++
	default:
		l.otherChanges++
	}
}

// changesSomething is true of an action that this release does not know, too.
func (a action) changesSomething() bool {
	switch string(a) {
	case "", "noop", "read", "open", "renew", "close":
		return false
	}
	return true
}

// destroyedAddresses lists the resources whose deletion policy will run.
func destroyedAddresses(changes []change) []string {
	var addresses []string
	for _, c := range changes {
		if c.Action == destroy || c.Action == replace {
			addresses = append(addresses, c.Resource.Address)
		}
	}
	return addresses
}

func withoutDestroyStep(addresses []string, steps []Step) []string {
	warned := addressesOf(steps, true)
	return slices.DeleteFunc(slices.Clone(addresses), func(address string) bool { return warned[address] })
}

// addressesOf returns the addresses of the deletion policies' writes, or else those of all other writes.
func addressesOf(steps []Step, destroying bool) map[string]bool {
	addresses := map[string]bool{}
	for _, step := range steps {
		if step.Destroy == destroying {
			addresses[step.Address] = true
		}
	}
	return addresses
}

// forgottenAddresses names the resources that leave the state with no write. If a write has no
// address, it may belong to any of the destroyed resources, so none of those is named.
func forgottenAddresses(changes []change, steps []Step) []string {
	var addresses []string
	if !slices.ContainsFunc(steps, func(step Step) bool { return step.Address == "" }) {
		addresses = withoutDestroyStep(destroyedAddresses(changes), steps)
	}
	for _, c := range changes {
		if c.Action == forget {
			addresses = append(addresses, c.Resource.Address)
		}
	}
	slices.Sort(addresses)
	return addresses
}

// countUnwritten counts the changes that send nothing. It leaves out the books that gave a list, whose rows are counted instead.
func countUnwritten(changes []change, steps []Step, books map[string]bool) Unwritten {
	var count Unwritten
	count.Forgotten = len(withoutDestroyStep(destroyedAddresses(changes), steps))
	for _, step := range steps {
		if step.Address == "" && count.Forgotten > 0 {
			count.Forgotten--
		}
	}
	written := addressesOf(steps, false)
	for address := range books {
		written[address] = true
	}
	for _, c := range changes {
		switch {
		case c.Action == forget:
			count.Forgotten++
		case c.Action == destroy, written[c.Resource.Address]:
		case c.Action == create, c.Action == replace, c.Action == adopt, c.Importing != nil:
			count.Adopted++
		case c.Action == move:
			count.Moved++
		default:
			count.Updated++
		}
	}
	return count
}
