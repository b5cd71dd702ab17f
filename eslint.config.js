import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Forbids a folder's files to import what matches `regex`. Imports run one way: see docs/architecture.md. */
function forbid(folder, regex, message) {
  return {
    files: [`${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
      "no-restricted-syntax": [
        "error",
        { selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002F")}/]`, message },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ["build", "dist", "coverage", "checker/calculi.generated.ts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: {
      globals: Object.fromEntries(["URL", "process", "console", "performance"].map((name) => [name, "readonly"])),
    },
  },
  {
    files: ["**/*.ts"],
    ignores: ["test/**", "*.config.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Tags, tokens and addresses share one range of integers by design.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
    },
  },
  forbid("checker", "^[^.]|/(certificates|producer|session|cli|fuzzer|explain|bench)/", "The checker imports nothing."),
  forbid("certificates", "/(producer|session|cli|fuzzer|explain|bench)/", "certificates/ may import only the checker."),
  forbid(
    "producer",
    "/(session|cli|fuzzer|explain|bench)/",
    "producer/ may import only the checker and certificates/.",
  ),
  forbid(
    "session",
    "^node:|/(cli|fuzzer|explain|bench)/",
    "session/ does no input or output, and serves the library too.",
  ),
  forbid("fuzzer", "/(producer|cli|explain|bench)/", "The fuzzer's oracle must not depend on the producer."),
  forbid(
    "explain",
    "/(producer|session|cli|fuzzer|bench)/",
    "A page shows what the checker saw, whoever made the proof.",
  ),
);
