package sheet

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/edit"
)

// Pull is Google's changes, ready to be saved.
type Pull struct {
	// Changed, Added, Met and Kept each have a line for the user. So have Stopped, for a subscription
	// whose service has stopped, and Licensed, for a change of licensed_seats.
	Changed, Added, Met, Kept, Stopped, Licensed []string
	// Facts counts the cells that are only kept current, and Recorded the rows in which only the record changes.
	Facts, Recorded int
	// NotCarried lists what the new rows lack that the others have.
	NotCarried []edit.NotCarried
	// HasFormulas is true of a workbook with a formula on any sheet.
	HasFormulas bool

	before, after *Sheet
	overwrites    bool
	// hasUnseenEdits is true if the file has edits that were made after Google was read.
	hasUnseenEdits bool
}

const planAgain = "make a new plan, and pull from that"

// Pull works out the file as Google's changes leave it, and touches nothing yet.
func (s *Sheet) Pull(state book.State, settings book.Settings, overwrite bool) (*Pull, error) {
	if state.Read.PredatesWrite {
		return nil, fmt.Errorf("the last apply of %s sent a write after this read of Google, and could not confirm it; %s", s.Name(), planAgain)
	}
	notes, err := s.source.Pulls()
	if err != nil {
		return nil, err
	}
	updates := book.Pull(s.File, state.TakeIn(notes), settings, overwrite)
	last := s.roster.Layout.LastRow
	for i := range updates {
		if updates[i].Before.Number == 0 {
			last++
			updates[i].After.Number = last
		}
	}
	slices.SortFunc(updates, func(a, b book.Update) int { return cmp.Compare(a.After.Number, b.After.Number) })

	p := &Pull{before: s, overwrites: overwrite, HasFormulas: edit.HasFormulas(s.data, s.roster)}
	p.hasUnseenEdits = state.Read.Digest != s.Digest() &&
		slices.ContainsFunc(updates, func(u book.Update) bool { return u.WasEditedSinceRead })
	if updates, err = p.writeCells(updates); err != nil {
		return nil, err
	}
	if len(p.after.Problems) > len(s.Problems) {
		return nil, errors.New("the result would have a row that cannot be read, so nothing was changed:\n" + p.newProblem())
	}
	if err := p.writeRecords(updates); err != nil {
		return nil, err
	}
	// The same read may be pulled twice, say with -overwrite the second time. Only an older one has other values for unedited cells.
	switch isOld := slices.ContainsFunc(updates, func(u book.Update) bool { return u.WasPulledSinceRead }); {
	case isOld && overwrite:
		_, err = s.Pull(state, settings, false)
	case isOld && p.Changes():
		err = fmt.Errorf("%s has been pulled since this read of Google, which would put older values back; %s", s.Name(), planAgain)
	}
	return p, err
}

// Changes reports whether Save would change the file, or make it.
func (p *Pull) Changes() bool { return !p.before.Exists() || !bytes.Equal(p.before.data, p.after.data) }

// CheckPlan refuses a saved plan that an apply may have followed. It goes by the file, for an apply that ran in another folder.
// Pass the zero time if the input was the state itself.
func (p *Pull) CheckPlan(plannedAt time.Time) error {
	mayBeStale := !p.overwrites && len(p.Changed)+len(p.Met) > 0 && p.before.source.SavedAfter(plannedAt)
	if plannedAt.IsZero() || !mayBeStale && !p.hasUnseenEdits {
		return nil
	}
	return fmt.Errorf("%s was saved after the plan was made, so the plan may be older than the last apply; %s", p.before.Name(), planAgain)
}

// Then reads another book from the same workbook, as this pull leaves it. Saving the last pull then saves them all.
func (p *Pull) Then(source Source) (*Sheet, error) {
	return parse(source, p.after.data, p.before.onDisk)
}

// writeCells makes the updates, less the new rows that would not say whose subscription they are.
func (p *Pull) writeCells(updates []book.Update) (made []book.Update, err error) {
	s := p.before
	var changes []edit.Change
	for _, u := range updates {
		changes = append(changes, s.changesFor(u)...)
	}
	result, err := edit.Cells(s.data, s.roster, changes)
	if err != nil {
		return nil, err
	}
	obstacles := map[int]edit.Kept{}
	for _, cell := range result.Kept {
		if cell.Row > s.roster.Layout.LastRow && s.identifies(cell.Column) {
			obstacles[cell.Row] = cell
		}
	}
	if len(obstacles) == 0 {
		for _, cell := range result.Kept {
			p.Kept = append(p.Kept,
				fmt.Sprintf("row %d, %s should be %s, but %s", cell.Row, s.heading(cell.Column), cmp.Or(cell.Value.String(), "blank"), cell.Reason))
		}
		p.NotCarried = result.NotCarried
		return updates, p.readBack(result.Data)
	}
	for _, u := range updates {
		if cell, blocked := obstacles[u.After.Number]; blocked {
			p.Kept = append(p.Kept, fmt.Sprintf("%s's %s is not added, because of %s in row %d: %s",
				u.After.Customer, catalog.Label(u.After.SKU), s.heading(cell.Column), cell.Row, cell.Reason))
		} else {
			made = append(made, u)
		}
	}
	return p.writeCells(made)
}

func (p *Pull) readBack(data []byte) (err error) {
	p.after = cmp.Or(p.after, p.before)
	if bytes.Equal(data, p.after.data) {
		return nil
	}
	if p.after, err = parse(p.before.source, data, p.before.onDisk); err != nil {
		return fmt.Errorf("the result would not be readable, so nothing was changed: %w", err)
	}
	return nil
}

// writeRecords goes by the file as it reads back, so that a cell which was kept is not recorded as pulled.
func (p *Pull) writeRecords(updates []book.Update) error {
	for _, problem := range p.before.Problems {
		p.Kept = append(p.Kept, p.before.Describe(problem))
	}
	rows := make(map[int]*book.Row, len(p.after.Rows))
	for i := range p.after.Rows {
		rows[p.after.Rows[i].Number] = &p.after.Rows[i]
	}
	var changes []edit.Change
	for _, u := range updates {
		now := rows[u.After.Number]
		cells, facts := p.describe(u, now)
		if text := u.Record(*now, facts).String(); text != p.after.text(now.Number, roster.RecordColumn) {
			changes = append(changes, edit.Change{Row: now.Number, Value: edit.Text(text)})
			if !cells && !facts {
				p.Recorded++
			}
		}
	}
	if len(changes) == 0 {
		return nil
	}
	column, err := p.recordColumn()
	if err != nil {
		return err
	}
	for i := range changes {
		changes[i].Column = column
	}
	result, err := edit.Cells(p.after.data, p.after.roster, changes)
	if err != nil {
		return err
	}
	if len(result.Kept) > 0 {
		cell := result.Kept[0]
		return fmt.Errorf("%s was not changed, because row %d, %s cannot take the pull's record: %s",
			p.before.Name(), cell.Row, roster.RecordColumn, cell.Reason)
	}
	return p.readBack(result.Data)
}

// recordColumn adds the column if the file lacks it.
func (p *Pull) recordColumn() (int, error) {
	if column, found := p.after.roster.Layout.Column(roster.RecordColumn); found {
		return column, nil
	}
	data, err := edit.AddColumn(p.after.data, p.after.roster, roster.RecordColumn)
	if err == nil {
		err = p.readBack(data)
	}
	if err != nil {
		return 0, err
	}
	column, found := p.after.roster.Layout.Column(roster.RecordColumn)
	if !found {
		return 0, fmt.Errorf("%s was not changed, because a column could not be added; add one with the header %s", p.before.Name(),
			roster.RecordColumn)
	}
	return column, nil
}

func (p *Pull) newProblem() string {
	isNew := func(problem book.Problem) bool { return !slices.Contains(p.before.Problems, problem) }
	return p.after.Describe(p.after.Problems[max(slices.IndexFunc(p.after.Problems, isNew), 0)])
}

func (s *Sheet) heading(column int) string { return s.roster.Text(s.roster.Layout.HeaderRow, column) }

// Save replaces the file, and returns the name of its backup. That is "" if nothing changed, or if there was no file.
func (p *Pull) Save() (backup string, err error) {
	source := p.before.source
	path, err := roster.ExpandPath(source.Path)
	if err != nil {
		return "", err
	}
	return edit.Save(path, source.suffix("bak"), p.before.onDisk, p.after.data, func(written []byte) error {
		again, err := parse(source, written, written)
		if err == nil && again.Digest() != p.after.Digest() {
			err = errors.New("it does not read back as it was written")
		}
		return err
	})
}
