package e2e

import (
	"net/url"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

func TestNoSecretReachesTheOutputOrTheTraceLog(t *testing.T) {
	const odd, accessToken = "odd/token+with:signs=0123456789abcdef", "plain-access-token-0123456789"
	w := newWorld(
		t,
		aPurchase(`"acknowledged": false, "linked_token": "`+otherToken+`"`),
		aPurchase(`"token": "`+odd+`"`),
		acme,
		aSubscription(),
	)
	w.write("key.json", googleKey())
	w.setenv("TF_LOG=TRACE", "GOOGLE_SDK_GO_LOGGING_LEVEL=debug")
	secrets := []string{
		token,
		token[:30],
		token[30:],
		otherToken,
		odd,
		url.PathEscape(odd),
		accessToken,
		"emulator-access-token",
		strings.Split(privateKey(), "\n")[3],
	}
	echo := strings.Join([]string{token, token[:40] + "...", otherToken, accessToken, "ya29.emulator-access-token-1", privateKey()}, " ")

	var logs strings.Builder
	run := func(wantExit int, args ...string) {
		t.Helper()
		result := w.run(append(args, "-no-color")...)
		equal(t, "exit code", result.ExitCode, wantExit)
		logs.WriteString(result.Log)
		for _, secret := range secrets {
			if at := strings.Index(result.Stdout+result.Log, secret); at >= 0 {
				t.Fatalf("terraform %s shows %q: …%s", args[0], secret, (result.Stdout + result.Log)[max(at-300, 0):at+len(secret)])
			}
		}
	}

	w.inject(emulator.Fault{Kind: emulator.Drop, Match: ":defer"}, emulator.Fault{Kind: emulator.Refuse, Match: ":acknowledge"})
	w.configure(
		providerBlock(fromKey, asAdmin),
		purchase("acknowledged = true", deferToMarch),
		subscription(suspend),
		purchaseBlock(`data "googlesubs_play_purchase" "it"`),
	)
	run(0, "apply", "-auto-approve")

	settings := providerBlock(`access_token = "`+accessToken+`"`, `retry_timeout = "0s"`, `request_timeout = "1s"`)
	for _, fault := range []emulator.Fault{
		{Kind: emulator.Refuse, Status: 400, Reason: token, Message: echo},
		{Kind: emulator.Drop},
		{Kind: emulator.Late},
		{Kind: emulator.ProxyPage},
	} {
		// The refresh and the read before the write pass. The write and the read after it fail.
		fault.Match, fault.Skip, fault.Times = token, 2, -1
		w.inject(fault)
		w.configure(settings, purchase("canceled = true"))
		run(1, "apply", "-auto-approve")
		w.google.ClearFaults()
		w.awaitLateCalls()
		w.load(purchaseBecomes(`"state": "ACTIVE"`))
	}

	w.inject(emulator.Fault{Kind: emulator.Refuse, Match: "odd", Status: 404, Message: url.QueryEscape(odd) + " or " + odd})
	w.configure(settings, namedPurchase("odd", `purchase_token = "`+odd+`"`))
	run(1, "plan")

	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "oauth.token", Message: "bad key " + privateKey()})
	w.configure(providerBlock(fromKey), purchase())
	run(1, "plan")
	w.configure(providerBlock(), purchase(`purchase_token = "{\"purchaseToken\": \"`+token+`\"}"`))
	run(1, "plan")

	retried := regexp.MustCompile(`Google API call:.*attempt=2.*`).FindAllString(logs.String(), -1)
	contains(t, strings.Join(retried, "\n"), "method=POST", "/tokens/[redacted]:acknowledge", "status=204", "duration_ms=")
	contains(t, logs.String(), "Calling provider defined Resource Create")
}

func TestProviderLogsAloneCanBeAskedFor(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.setenv("TF_LOG_PROVIDER=DEBUG")
	contains(t, w.configure(purchase()).plan().succeeds().Log, "Google API call", "method=GET", "status=200", "attempt=1")
}
