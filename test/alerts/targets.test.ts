import { expect, it } from "vitest";
import { BUILT_IN_HOSTS } from "../../src/alerts/channels/index.ts";
import { checkUrl, isHostGlob } from "../../src/alerts/targets.ts";

it.each([
  ["http://hooks.example.org/", /https/],
  ["hooks.example.org/a", /https/],
  ["https://user:pass@hooks.example.org/", /user name/],
  ["https://hooks.slack.com@example.org/", /user name/],
  ["https://192.0.2.1/", /IP address/],
  ["https://192.0.2.1./", /IP address/],
  ["https://3221225985/", /IP address/],
  ["https://0xc0.0.2.1/", /IP address/],
  ["https://１９２．０．２．１/", /IP address/],
  ["https://[2001:db8::1]/", /IP address/],
  ["https://localhost/", /public host/],
  ["https://a.localhost/", /public host/],
  ["https://printer.local/", /public host/],
  ["https://a..example.org/", /public host/],
  ["https://*.example.org/", /public host|https/],
  ["https://hooks.example.org\\@example.net/", /backslashes/],
  ["https://hooks.exam\nple.org/", /line breaks/],
  [`https://hooks.example.org/${"a".repeat(2048)}`, /at most 2048/],
  [`https://hooks.example.org/${"語".repeat(300)}`, /once encoded/],
])("refuses URL %# whatever the allowlist", (text, message) => {
  expect(checkUrl(text, ["*"])).toEqual({ ok: false, message: expect.stringMatching(message) });
});

it.each([
  [" HTTPS://Hooks.Example.ORG.:443/A?b=C#d\n", "https://hooks.example.org/A?b=C"],
  ["https://hooks。example．org:8443", "https://hooks.example.org:8443/"],
  ["https://hooks%2Eexample.org/", "https://hooks.example.org/"],
])("canonicalises %j before matching it", (text, href) => {
  expect(checkUrl(text, ["hooks.example.org"]).url.href).toBe(href);
});

it.each([
  ["example.org", "example.org", true],
  ["Example.ORG", "example.org", true],
  ["example.org", "a.example.org", false],
  ["example.org", "exampleXorg.net", false],
  ["example.org", "example.org.example.net", false],
  ["example.org", "еxample.org", false],
  ["*.example.org", "a.example.org", true],
  ["*.example.org", "a.b.example.org", true],
  ["*.example.org", "example.org", false],
  ["*.example.org", "notexample.org", false],
  ["hooks-*.example.org", "hooks-eu.example.org", true],
  ["hooks-*.example.org", "hooks-a.b.example.org", false],
  ["ab*ba.example.org", "aba.example.org", false],
  ["hooks.*.org", "hooks.a.b.org", false],
  ["example.*", "example.org", false],
])("%s matching %s is %s", (glob, host, matches) => {
  expect(checkUrl(`https://${host}/`, [glob]).ok).toBe(matches);
});

it("allows the built-in services until there is a list, which then replaces them", () => {
  const slack = "https://hooks.slack.com/services/x";
  expect([null, ["example.org"], []].map((list) => checkUrl(slack, list).ok)).toEqual([true, false, false]);
  expect(checkUrl("https://hooks.example.org/secret", null).message).toBe(
    "hooks.example.org is not on the webhook allowlist. Add it under Settings.",
  );
});

it("tells a host glob from other text", () => {
  expect(["*", "a-*.example.org", ...BUILT_IN_HOSTS].filter((text) => !isHostGlob(text))).toEqual([]);
  const others = ["", "org", "https://example.org", "example.org/a", "example.org:443", "**.example.org", "192.0.2.1"];
  expect(others.filter(isHostGlob)).toEqual([]);
});
