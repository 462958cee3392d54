package reseller

import (
	"strings"
	"testing"
)

// Google's own batches need not have Content-Length, or a blank line after a part with no body.
func TestABatchReplyInItsPlainestForm(t *testing.T) {
	const part = "--b\r\nContent-Type: application/http\r\n\r\nHTTP/1.1 "
	parts, err := decodeBatch("multipart/mixed; boundary=b",
		[]byte(part+"204 No Content\r\n"+part+"400 Bad Request\r\nContent-Type: application/json\r\n\r\n{}\r\n--b--\r\n"))
	if err != nil || len(parts) != 2 || parts[0].Status != 204 || parts[1].Status != 400 || strings.TrimSpace(string(parts[1].Body)) != "{}" {
		t.Errorf("got %+v and %v", parts, err)
	}
}
