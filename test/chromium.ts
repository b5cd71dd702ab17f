import { execFileSync } from "node:child_process";

/** The Chromium that is on the path, headless. */
export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath });
}
