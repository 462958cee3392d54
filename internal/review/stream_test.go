package review

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

func TestInputThatIsNotOneWholePlan(t *testing.T) {
	update := planned("update", first)
	for name, c := range map[string]struct{ input, cause string }{
		"empty":              {"", "input is empty"},
		"only a mark":        {"\xff\xfe\r\x00\n\x00", "input is empty"},
		"without -json":      {"\nNo changes. Your infrastructure matches the configuration.\n", `starts with "No changes. Your`},
		"in color":           {"\x1b[33m╷\x1b[0m\n\x1b[33m│\x1b[0m Warning: Old\n", `starts with "Warning: Old"`},
		"another document":   {`{"resource_changes":[]}`, "JSON, but not a plan"},
		"a saved plan":       {"PK\x03\x04\x14\x00", "terraform show -json tfplan"},
		"cut between lines":  {version + update, "ends before the plan's summary"},
		"cut in a line":      {mixed[:len(mixed)-9], "cut off in line 15"},
		"its start is lost":  {strings.TrimPrefix(mixed, version), "first lines are missing"},
		"a create is lost":   {version + summaryLine("plan", 1, 0, 0), "lacks some of the changes"},
		"an update is lost":  {version + update + summaryLine("plan", 0, 2, 0), "lacks some of the changes"},
		"a destroy is lost":  {version + summaryLine("plan", 0, 0, 1), "lacks some of the changes"},
		"a wrapped line":     {version + update[:40] + "\n" + update[40:], "line 2 is not one whole JSON message"},
		"text in a message":  {plan() + "Retrying..." + write(first, "S", suspension), "line 4 is not one whole JSON message"},
		"a mistyped message": {plan() + `{"diagnostic":"x","type":"diagnostic"}` + "\n", "line 4 is not one whole JSON message"},
		"a legacy code page": {strings.ReplaceAll(mixed, "ü", "\xfc"), "line 3 is neither UTF-8 nor UTF-16"},
		"an apply":           {plan() + summaryLine("apply", 0, 0, 0), "comes from an apply"},
		"a destroy":          {plan() + summaryLine("destroy", 0, 0, 0), "comes from an apply"},
		"a failed apply": {
			plan(update) + `{"hook":{"action":"update"},"type":"apply_start"}` + "\n" + notice("error", first, "E", ""), "comes from an apply",
		},
		"two plans":         {mixed + plan(), "more than one run"},
		"a plan and a half": {plan() + version, "more than one run"},
		"two summaries":     {plan() + summaryLine("plan", 0, 0, 0), "more than one run"},
		"a newer format":    {strings.Replace(mixed, `"ui":"1.2"`, `"ui":"2.0"`, 1), `format "2.0"`},
	} {
		t.Run(name, func(t *testing.T) {
			summary := read(c.input)
			contains(t, fmt.Sprint(summary.Problem), c.cause)
			contains(t, summary.Markdown(CommentLimit), "## This plan cannot be reviewed\n", c.cause)
			contains(t, compactJSON(t, summary), `"ok":false`)
		})
	}
}

func TestAFailedReadIsAProblem(t *testing.T) {
	summary := Read(io.MultiReader(strings.NewReader(mixed), iotest.ErrReader(errors.New("disk on fire"))))
	contains(t, fmt.Sprint(summary.Problem), "cannot be read: disk on fire")
}

// Only a cut between two lines after the summary leaves no trace.
func TestACutAtAnyByteIsNeverAPlainNoWrites(t *testing.T) {
	summaryEnd := strings.Index(mixed, `"change_summary"}`)
	for cut := range len(mixed) {
		summary := read(mixed[:cut])
		undetectable := cut > summaryEnd && (mixed[cut] == '\n' || mixed[cut-1] == '\n')
		equal(t, fmt.Sprint("accepted, when cut at ", cut), summary.Problem == nil, undetectable)
		if page := summary.Markdown(CommentLimit); strings.Contains(page, "No writes") {
			contains(t, page, "this page may lack some writes")
		}
	}
}

func TestEveryWayOfSavingGivesTheSamePage(t *testing.T) {
	want, crlf := mustRead(t, mixed).Markdown(NoLimit), strings.ReplaceAll(mixed, "\n", "\r\n")
	saved := map[string]string{
		"CRLF": crlf, "CR": strings.ReplaceAll(mixed, "\n", "\r"), "no last line break": strings.TrimSpace(mixed),
		"blank lines":       "\n" + strings.ReplaceAll(mixed, "\n", " \n\n"),
		"a wrapper's lines": "[command]terraform plan\n" + mixed + "done\n", "a remote run": version + "Running plan remotely.\n" + mixed,
	}
	for name, e := range map[string]encoding.Encoding{
		"UTF-8 with a mark":    unicode.UTF8BOM,
		"UTF-16 LE":            unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":            unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 LE, with none": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16 BE, with none": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		var err error
		if saved[name], err = e.NewEncoder().String(crlf); err != nil {
			t.Fatal(err)
		}
	}
	for name, stream := range saved {
		equal(t, name, Read(iotest.OneByteReader(strings.NewReader(stream))).Markdown(NoLimit), want)
	}
}

// repeated is a reader of text many times over, which holds it only once.
func repeated(text string, times int) io.Reader {
	readers := make([]io.Reader, times)
	for i := range readers {
		readers[i] = strings.NewReader(text)
	}
	return io.MultiReader(readers...)
}

func TestLongLines(t *testing.T) {
	mebibyte := strings.Repeat("x", 1<<20)
	quoting := write(first, "Suspends it", suspension, `"snippet":{"code":"`+mebibyte+`"}`)
	equal(t, "steps", len(mustRead(t, plan(quoting)).Steps), 1)

	for messageType, want := range map[string]string{"outputs": "<nil>", "diagnostic": "line 4 is longer than 32 MiB"} {
		summary := Read(io.MultiReader(strings.NewReader(plan()+`{"@message":"`), repeated(mebibyte, 33),
			strings.NewReader(`","type":"`+messageType+"\"}\r\n"+quoting)))
		contains(t, fmt.Sprint(summary.Problem), want)
		equal(t, "the next line is read", len(summary.Steps) == 1, summary.Problem == nil)
	}
}

// heapProbe is an empty reader that notes the live heap when it is reached.
type heapProbe struct{ bytes uint64 }

func (p *heapProbe) Read([]byte) (int, error) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	p.bytes = stats.HeapAlloc
	return 0, io.EOF
}

// The live heap at the end of the stream is the same for each number of lines.
func BenchmarkSkippedLines(b *testing.B) {
	for _, thousands := range []int{1, 100, 1000} {
		b.Run(fmt.Sprint(thousands, "k"), func(b *testing.B) {
			var heap heapProbe
			b.SetBytes(int64(thousands * 1000 * len(refresh)))
			for b.Loop() {
				stream := io.MultiReader(strings.NewReader(mixed), repeated(strings.Repeat(refresh, 1000), thousands), &heap)
				equal(b, "steps", len(Read(stream).Steps), 3)
			}
			b.ReportMetric(float64(heap.bytes)/(1<<20), "live-MiB")
		})
	}
}

func FuzzRead(f *testing.F) {
	f.Add(mixed)
	f.Add(mixedSaved)
	f.Add(plan(notice("error", first, "E", "D")))
	f.Add("\xff\xfe{\x00")
	f.Fuzz(func(t *testing.T, stream string) {
		summary := read(stream)
		page := summary.Markdown(CommentLimit)
		if len(page) > CommentLimit || summary.Problem != nil && strings.HasPrefix(page, "## No") {
			t.Fatalf("with the problem %v, the page is:\n%s", summary.Problem, page)
		}
		render(t, page)
		contains(t, compactJSON(t, summary), fmt.Sprintf(`{"ok":%t`, summary.Problem == nil))
	})
}
