package edit

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
)

// element is XML that remembers its source, so that what is not changed is written as it was read.
// Marshalling would drop or rename the prefixes that Excel refers to by name.
type element struct {
	// name has the prefix as its Space.
	name       xml.Name
	attributes []xml.Attr
	children   []*element
	// lead stands before the element, and text before its end tag. Both are still escaped.
	lead, text string
	// startTag is empty once the attributes have changed, and endTag if the start tag closed itself.
	startTag, endTag string
}

// parseXML gives a nameless element that holds the document's root.
func parseXML(source string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(source))
	open := []*element{{}}
	var taken int64
	for {
		start := decoder.InputOffset()
		token, err := decoder.RawToken()
		end, parent := decoder.InputOffset(), open[len(open)-1]
		switch {
		case errors.Is(err, io.EOF) && len(open) == 1 && len(parent.children) > 0:
			parent.text = source[taken:]
			return parent, nil
		case err != nil:
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			child := &element{name: token.Name, attributes: token.Attr, lead: source[taken:start], startTag: source[start:end]}
			parent.children = append(parent.children, child)
			open, taken = append(open, child), end
		case xml.EndElement:
			if token.Name != parent.name {
				return nil, errors.New("its tags do not match")
			}
			parent.text, parent.endTag = source[taken:start], source[start:end]
			open, taken = open[:len(open)-1], end
		}
	}
}

// all gives the elements at the end of a path of names. Like first and get, it takes a nil element.
func (e *element) all(path ...string) []*element {
	if e == nil {
		return nil
	}
	found := []*element{e}
	for _, name := range path {
		var children []*element
		for _, parent := range found {
			for _, child := range parent.children {
				if child.name.Local == name {
					children = append(children, child)
				}
			}
		}
		found = children
	}
	return found
}

func (e *element) first(path ...string) *element {
	if found := e.all(path...); len(found) > 0 {
		return found[0]
	}
	return nil
}

func (e *element) get(name string) string {
	if e == nil {
		return ""
	}
	if i := e.indexOf(name); i >= 0 {
		return e.attributes[i].Value
	}
	return ""
}

// indexOf passes over the declaration of a prefix, since xmlns:r is not the attribute r.
func (e *element) indexOf(name string) int {
	return slices.IndexFunc(e.attributes, func(a xml.Attr) bool { return a.Name.Local == name && a.Name.Space != "xmlns" })
}

// value is the element's text, no longer escaped.
func (e *element) value() (text string) {
	if e == nil {
		return ""
	}
	if !strings.ContainsAny(e.text, "&<") {
		return e.text
	}
	_ = xml.Unmarshal([]byte("<t>"+e.text+"</t>"), &text) // The text was part of well-formed XML.
	return text
}

func (e *element) setValue(text string) {
	if e.value() == text {
		return
	}
	e.text = escape(text)
	if e.endTag == "" {
		e.startTag = ""
	}
}

// remove takes out the children that match. It takes a nil element.
func (e *element) remove(match func(*element) bool) {
	if e != nil {
		e.children = slices.DeleteFunc(e.children, match)
	}
}

// descendants gives the elements with one of these names, at any depth.
func (e *element) descendants(names ...string) (found []*element) {
	for _, child := range e.children {
		if slices.Contains(names, child.name.Local) {
			found = append(found, child)
		}
		found = append(found, child.descendants(names...)...)
	}
	return found
}

// set gives an attribute a value. An empty one removes it.
func (e *element) set(name, value string) {
	if e.get(name) == value {
		return
	}
	e.startTag = ""
	i := e.indexOf(name)
	switch {
	case i < 0:
		e.attributes = append(e.attributes, xml.Attr{Name: xml.Name{Local: name}, Value: value})
	case value == "":
		e.attributes = slices.Delete(e.attributes, i, i+1)
	default:
		e.attributes[i].Value = value
	}
}

// insert makes a child, in the element's own namespace.
func (e *element) insert(index int, name string) *element {
	child := &element{name: xml.Name{Space: e.name.Space, Local: name}}
	e.children = slices.Insert(e.children, index, child)
	if e.endTag == "" {
		e.startTag = ""
	}
	return child
}

func (e *element) add(name string) *element { return e.insert(len(e.children), name) }

func (e *element) String() string {
	var out strings.Builder
	e.writeContent(&out)
	return out.String()
}

func (e *element) writeContent(out *strings.Builder) {
	for _, child := range e.children {
		child.write(out)
	}
	out.WriteString(e.text)
}

func (e *element) write(out *strings.Builder) {
	out.WriteString(e.lead)
	if e.startTag != "" {
		out.WriteString(e.startTag)
		e.writeContent(out)
		out.WriteString(e.endTag)
		return
	}
	out.WriteString("<" + qualified(e.name))
	for _, attribute := range e.attributes {
		out.WriteString(" " + qualified(attribute.Name) + `="` + escape(attribute.Value) + `"`)
	}
	if len(e.children) == 0 && e.text == "" {
		out.WriteString("/>")
		return
	}
	out.WriteString(">")
	e.writeContent(out)
	out.WriteString("</" + qualified(e.name) + ">")
}

func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // A strings.Builder never fails.
	return escaped.String()
}
