import { join } from "node:path";
import { expect, test } from "vitest";
import { launchChromium } from "../chromium.js";
import { ROOT, installed } from "../cli/sandbox.js";
import { CHAIN, CHAIN_CERTIFICATE, CHAIN_INTERPOLANT } from "../problems.js";

test.skipIf(!installed("chromium"))("craigcert/checker runs as built in headless Chromium", async () => {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    // Every request is answered from here, so nothing goes over a network.
    await page.route("**/*", (route) => {
      const { pathname } = new URL(route.request().url());
      if (pathname.endsWith(".js")) return route.fulfill({ path: join(ROOT, "dist", pathname) });
      return route.fulfill({ contentType: "text/html", body: "<!doctype html><title>checker</title>" });
    });
    await page.goto("http://localhost/");
    const check = (certificate: string) =>
      page.evaluate(`import("/checker/index.js")
        .then(({ check }) => check(${JSON.stringify(CHAIN)}, ${JSON.stringify(certificate)})[0].interpolants)
        .catch((error) => error.code ?? String(error))`);
    expect(await check(CHAIN_CERTIFICATE)).toEqual([CHAIN_INTERPOLANT]);
    expect(await check(CHAIN_CERTIFICATE.replace("and_left", "and_right"))).toBe("type-mismatch");
  } finally {
    await browser.close();
  }
});
