package decode

import (
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEncodeUndoesText(t *testing.T) {
	const text = "customer,sku_id,contact_name\r\nacme.example,1010020028,Zoë Müller\r\n"
	for want, codec := range map[Encoding]encoding.Encoding{
		{UTF8, false}:        unicode.UTF8,
		{UTF8, true}:         unicode.UTF8BOM,
		{Windows1252, false}: charmap.Windows1252,
		{UTF16LE, true}:      unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		{UTF16BE, false}:     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		{UTF32LE, true}:      utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		content, err := codec.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		decoded, found, err := Text([]byte(content))
		if decoded != text || found != want || err != nil {
			t.Errorf("%v is read as %q in %v, with the error %v", want, decoded, found, err)
		}
		if encoded, err := found.Encode(decoded); string(encoded) != content || err != nil {
			t.Errorf("%v is written as %q, with the error %v", want, encoded, err)
		}
	}
}
