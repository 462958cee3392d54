package edit

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"

	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// archive is a workbook's zip file. The parts that were opened can be changed in place.
type archive struct {
	xlsx.Archive
	parts   map[*zip.File]part
	removed map[*zip.File]bool
}

type part struct {
	source   string
	document *element
}

// openArchive sets no limit of its own, since the file was within the limits when it was read.
func openArchive(data []byte) (archive, error) {
	opened, err := xlsx.OpenArchive(data, math.MaxInt64)
	return archive{opened, map[*zip.File]part{}, map[*zip.File]bool{}}, err
}

// open gives a part's root element, or nil if there is no such part.
func (a archive) open(name string) (*element, error) {
	file := a.Part(name)
	if file == nil {
		return nil, nil
	}
	if _, opened := a.parts[file]; !opened {
		source, err := a.Text(file)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		p := part{source: source}
		p.document, err = parseXML(p.source)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		a.parts[file] = p
	}
	return a.parts[file].document.children[0], nil
}

// openAll gives the parts of one kind that another links to, less those that cannot be read.
func (a archive) openAll(from, kind string) (found []namedPart) {
	links, _ := a.Links(from)
	for _, l := range links {
		if l.Kind() != kind {
			continue
		}
		if root, _ := a.open(l.Target); root != nil {
			found = append(found, namedPart{root, l.Target, l.ID})
		}
	}
	return found
}

// namedPart is a part's root element, with the part's name and the ID of the link that led to it.
type namedPart struct {
	root         *element
	name, linkID string
}

// removeAll takes out the parts of one kind that another links to, with every mention of them.
func (a archive) removeAll(from, kind string) {
	links, _ := a.Links(from)
	for _, l := range links {
		if l.Kind() != kind {
			continue
		}
		a.removed[a.Part(l.Target)] = true
		listed, _ := a.open(xlsx.LinksPart(from))
		listed.remove(func(link *element) bool { return link.get("Id") == l.ID })
		types, _ := a.open("/[content_types].xml")
		types.remove(func(entry *element) bool { return strings.EqualFold(entry.get("PartName"), l.Target) })
	}
}

// bytes writes the archive again, in its order. A part that has not changed is not even unzipped.
func (a archive) bytes() ([]byte, error) {
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, file := range a.Zip.File {
		if err := a.write(writer, file); err != nil {
			return nil, err
		}
	}
	if err := writer.SetComment(a.Zip.Comment); err != nil {
		return nil, err
	}
	err := writer.Close()
	return out.Bytes(), err
}

func (a archive) write(writer *zip.Writer, file *zip.File) error {
	p, opened := a.parts[file]
	switch {
	case a.removed[file]:
		return nil
	case strings.HasSuffix(file.Name, "/"):
		// Some programs compress a folder's empty entry, and archive/zip refuses to copy those bytes.
		_, err := writer.CreateHeader(&zip.FileHeader{Name: file.Name, Modified: file.Modified})
		return err
	case !opened:
		return writer.Copy(file)
	}
	source := p.document.String()
	if source == p.source {
		return writer.Copy(file)
	}
	content, err := writer.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: file.Modified})
	if err != nil {
		return err
	}
	_, err = io.WriteString(content, source)
	return err
}
