package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Archive is a workbook's zip file, whose parts it finds however their names are written.
type Archive struct {
	Zip   *zip.Reader
	parts map[string]*zip.File
}

// partName is the same for every way to write a part's name.
func partName(name string) string {
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	return path.Join("/", strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}

// OpenArchive can trust the sizes: archive/zip stops at a part that is longer than it said.
func OpenArchive(data []byte, maxBytes uint64) (Archive, error) {
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return Archive{}, err
	}
	a := Archive{zipped, map[string]*zip.File{}}
	var size uint64
	for _, part := range zipped.File {
		size += min(part.UncompressedSize64, maxBytes+1)
		if size > maxBytes {
			return Archive{}, ErrTooLarge
		}
		a.parts[partName(part.Name)] = part
	}
	return a, nil
}

// Part is nil if there is none of that name, which must come from this package.
func (a Archive) Part(name string) *zip.File { return a.parts[name] }

// Main names the part that lists the sheets, or is "".
func (a Archive) Main() (string, error) {
	links, err := a.Links("/")
	return a.find(links, "officeDocument", "/xl/workbook.xml"), err
}

// Styles names the part that holds the styles, given the links of the main part, or is "".
func (a Archive) Styles(links []Link) string { return a.find(links, "styles", "/xl/styles.xml") }

// declaredEncoding matches the start of a part up to the name of its encoding.
var declaredEncoding = regexp.MustCompile(`^(<\?xml[^>]*?encoding\s*=\s*["'])([^"']*)`)

// Text gives a part's XML in UTF-8, which is then also the encoding that it declares.
func (a Archive) Text(part *zip.File) (string, error) {
	content, err := part.Open()
	if err != nil {
		return "", err
	}
	defer content.Close()
	data, err := io.ReadAll(transform.NewReader(content, unicode.BOMOverride(transform.Nop)))
	declared := declaredEncoding.FindSubmatch(data)
	if err != nil || declared == nil || strings.EqualFold(string(declared[2]), "utf-8") {
		return string(data), err
	}
	rest, err := fromCharset(string(declared[2]), bytes.NewReader(data[len(declared[0]):]))
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(rest)
	return string(declared[1]) + "UTF-8" + string(text), err
}

func fromCharset(label string, text io.Reader) (io.Reader, error) {
	if strings.EqualFold(label, "utf-16") {
		return text, nil // It was decoded already, by its byte-order mark.
	}
	charset, err := htmlindex.Get(label)
	if err != nil {
		return nil, err
	}
	return charset.NewDecoder().Reader(text), nil
}

func (a Archive) open(name string) (*xml.Decoder, error) {
	part := a.Part(name)
	if part == nil {
		return nil, fmt.Errorf("its part %q is missing", name)
	}
	content, err := part.Open()
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(transform.NewReader(content, unicode.BOMOverride(transform.Nop)))
	decoder.CharsetReader = fromCharset
	return decoder, nil
}

// decode reads a part to its end, which is where its checksum is checked.
func decode[T any](a Archive, name string) (content T, err error) {
	decoder, err := a.open(name)
	if err != nil {
		return content, err
	}
	err = decoder.Decode(&content)
	for err == nil {
		_, err = decoder.Token()
		if errors.Is(err, io.EOF) {
			return content, nil
		}
	}
	return content, err
}

// Link is a relationship: how one part points to another.
type Link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// Kind is the last word of the type, such as "styles".
func (l Link) Kind() string { return path.Base(l.Type) }

// LinksPart names the part that lists another's relationships.
func LinksPart(of string) string {
	folder, file := path.Split(of)
	return path.Join(folder, "_rels", file+".rels")
}

// Links gives a part's relationships, with a partName for each target. The package's own are those of "/".
func (a Archive) Links(from string) ([]Link, error) {
	folder, _ := path.Split(from)
	name := LinksPart(from)
	if a.Part(name) == nil {
		return nil, nil
	}
	listed, err := decode[struct {
		Links []Link `xml:"Relationship"`
	}](a, name)
	for i, l := range listed.Links {
		if !strings.HasPrefix(l.Target, "/") && !strings.HasPrefix(l.Target, `\`) {
			l.Target = folder + l.Target
		}
		listed.Links[i].Target = partName(l.Target)
	}
	return listed.Links, err
}

// find gives the part that a link of some kind points to. If there is none, it is the usual part, or else "".
func (a Archive) find(links []Link, kind, usual string) string {
	for _, l := range links {
		if l.Kind() == kind && a.Part(l.Target) != nil {
			return l.Target
		}
	}
	if a.Part(usual) != nil {
		return usual
	}
	return ""
}
