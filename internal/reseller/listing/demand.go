package listing

const (
	// freePages may follow the first pages however few customers have been asked for.
	// Without them, a list of ten pages would be read only after some thirty direct reads.
	freePages = 15
	// readsPerPage is how many direct reads take as long as one full page.
	readsPerPage = 3
	// benefitOfDoubt is added to the customers found, so that bad luck among the first few does not stop a short list.
	benefitOfDoubt = 2
)

// demand decides whether a further page of the list is worth its request.
//
// Google never says how long the list is, but the customers that readers ask for are a sample of it. Suppose
// that 3,000 rows have been listed, and they have 50 of the 300 customers asked for. Then about 15,000 rows,
// or 150 pages, remain. Those would take longer than the 300 direct reads did, so the list stays paused.
type demand struct {
	// asked holds the names that readers have looked for, and listed the names on the pages so far.
	asked, listed map[string]bool
	// found counts the names that are in both.
	found int
	rows  int
	// laterPages counts the pages that followed a list's first one.
	laterPages int
}

func newDemand() demand { return demand{asked: map[string]bool{}, listed: map[string]bool{}} }

func (d *demand) customers() int { return len(d.asked) }

// isLong reports whether the list has had more pages than readers should wait for.
func (d *demand) isLong() bool { return d.laterPages > freePages }

// ask notes a name that a reader looks for, and reports whether it is a new one.
func (d *demand) ask(name string) bool {
	if d.asked[name] {
		return false
	}
	d.asked[name] = true
	if d.listed[name] {
		d.found++
	}
	return true
}

// see notes a listed row.
func (d *demand) see(row Key) {
	d.rows++
	for _, name := range []string{row.CustomerID, row.Domain} {
		if d.asked[name] && !d.listed[name] {
			d.found++
		}
		d.listed[name] = true
	}
}

// takePage reports whether to read one more page, and counts it if so. The allowance bounds the pages that were read
// as well as those that should remain, because the sample misleads if the customers asked for all come early in the list.
func (d *demand) takePage() bool {
	allowance := max(freePages, len(d.asked)/readsPerPage)
	remainingRows := d.rows * (len(d.asked) - d.found) / (d.found + benefitOfDoubt)
	if d.laterPages >= allowance || remainingRows > allowance*PageSize {
		return false
	}
	d.laterPages++
	return true
}
