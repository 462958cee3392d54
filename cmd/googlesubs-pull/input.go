package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
)

const bookType = "googlesubs_reseller_book"

var (
	errNotJSON = errors.New("the input is not what terraform show -json prints; give it that, for a saved plan or for the state")
	errNoBook  = errors.New("the state has no " + bookType + "; apply it once, which only adopts, and then pull")
	errErrored = errors.New("the plan ended with an error, so it may hold old values in place of Google's; mend the error, and plan again. " +
		"If the error is about an edit in the book, pull from a plan that is made with -refresh-only")
)

// document is what terraform show -json prints: a state, or a plan with the state that it refreshed.
type document struct {
	Format     string    `json:"format_version"`
	Timestamp  time.Time `json:"timestamp"`
	Errored    bool      `json:"errored"`
	Values     *root     `json:"values"`
	PriorState struct {
		Values *root `json:"values"`
	} `json:"prior_state"`
	Changes       []resourceChange `json:"resource_changes"`
	Configuration struct {
		Module configuredModule `json:"root_module"`
	} `json:"configuration"`
}

type root struct {
	Module module `json:"root_module"`
}

type module struct {
	Address   string `json:"address"`
	Resources []struct {
		Address string          `json:"address"`
		Type    string          `json:"type"`
		Name    string          `json:"name"`
		Values  json.RawMessage `json:"values"`
	} `json:"resources"`
	Children []module `json:"child_modules"`
}

// storedBook is a book in the state.
type storedBook struct {
	Path      string   `json:"path"`
	Sheet     string   `json:"sheet"`
	Enforce   []string `json:"enforce"`
	WholeBook *bool    `json:"whole_book"`
	Snapshot  string   `json:"snapshot"`

	// address is the book's own, and module and name find its block in the configuration.
	address, module, name string
	// plannedAt is when the plan was made, and zero for a state.
	plannedAt time.Time
	// unchecked lists the arguments of which the plan does not show whether they have changed.
	unchecked []string
}

func (b storedBook) source() sheet.Source {
	return sheet.Source{Path: input.Trim(b.Path), Sheet: input.Trim(b.Sheet)}
}

func (b storedBook) settings() book.Settings {
	names := slices.DeleteFunc(slices.Clone(b.Enforce), func(name string) bool { return name == "" })
	enforce, _ := book.ParseEnforced(names) // The provider has validated them.
	return book.Settings{Enforce: enforce, Partial: b.WholeBook != nil && !*b.WholeBook}
}

// readBooks gives the books of every document in the input, or none if one document is refused.
func readBooks(name string, stdin io.Reader) (books []storedBook, err error) {
	documents, err := readDocuments(name, stdin)
	if err != nil {
		return nil, err
	}
	for i, d := range documents {
		more, err := d.books()
		if err != nil && len(documents) > 1 {
			err = fmt.Errorf("nothing was pulled, because of document %d of the %d in the input: %w", i+1, len(documents), err)
		}
		if err != nil {
			return nil, err
		}
		books = append(books, more...)
	}
	if len(books) == 0 {
		return nil, errNoBook
	}
	if i := slices.IndexFunc(books, storedBook.hasRelativePath); i >= 0 && len(documents) > 1 {
		return nil, fmt.Errorf("the input has %d plans or states, and does not say from which folder the path %s starts; "+
			`pull each in its own folder, or give the book a full path, such as "${get_terragrunt_dir()}/book.csv"`, len(documents), books[i].Path)
	}
	return books, nil
}

func readDocuments(name string, stdin io.Reader) (documents []document, err error) {
	if name != "" && name != "-" {
		file, err := os.Open(name) //nolint:gosec // Reading the file that the user names is the job.
		if err != nil {
			return nil, err
		}
		defer file.Close()
		stdin = file
	}
	// Windows PowerShell redirects to UTF-16.
	decoder := json.NewDecoder(transform.NewReader(stdin, unicode.BOMOverride(unicode.UTF8.NewDecoder())))
	for {
		var d document
		switch err := decoder.Decode(&d); {
		case err == nil && d.Format != "":
			documents = append(documents, d)
		case len(documents) == 0:
			return nil, errNotJSON
		case errors.Is(err, io.EOF):
			return documents, nil
		default:
			return nil, fmt.Errorf("what follows document %d of the input is cut short, or is not from terraform show -json; "+
				"give it only that output, with no log lines", len(documents))
		}
	}
}

func (d document) books() ([]storedBook, error) {
	if d.Errored {
		return nil, errErrored
	}
	books, err := cmp.Or(d.Values, d.PriorState.Values, &root{}).Module.books()
	if err != nil {
		return nil, err
	}
	for i := range books {
		books[i].plannedAt = d.Timestamp
		books[i].unchecked, err = d.checkArguments(books[i])
		if err != nil {
			return nil, err
		}
	}
	return books, nil
}

func (m module) books() (books []storedBook, err error) {
	for _, resource := range m.Resources {
		if resource.Type != bookType {
			continue
		}
		b := storedBook{address: resource.Address, module: m.Address, name: resource.Name}
		if err := json.Unmarshal(resource.Values, &b); err != nil {
			return nil, fmt.Errorf("the values of %s cannot be read: %w", b.address, err)
		}
		books = append(books, b)
	}
	for _, child := range m.Children {
		more, err := child.books()
		if err != nil {
			return nil, err
		}
		books = append(books, more...)
	}
	return books, nil
}
