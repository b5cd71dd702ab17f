// Brings a fresh or changed checkout to where it runs: installs the packages and builds, each only if need be.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../", import.meta.url));

// Standard output belongs to the command that follows.
if (!existsSync(`${root}node_modules/esbuild`)) {
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { cwd: root, stdio: ["ignore", 2, 2] });
}

/** When a file, or anything in a folder, last changed. */
function changed(path) {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status === undefined) return 0;
  return status.isDirectory()
    ? Math.max(0, ...readdirSync(path).map((name) => changed(`${path}/${name}`)))
    : status.mtimeMs;
}

const { include } = JSON.parse(readFileSync(`${root}tsconfig.json`, "utf8"));
const newest = Math.max(...[...include, "calculi", "scripts", "package.json"].map((path) => changed(root + path)));
if (changed(`${root}dist/cli/main.js`) < newest || !existsSync(`${root}checker/calculi.generated.ts`)) {
  await import("./build.js");
}
