import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // tsc checks names, in the scripts too.
      "no-undef": "off",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Symbols must stay text.",
        })),
      ],
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "Identifier[name=/^(show(Information|Warning|Error)Message|(show|create)(QuickPick|InputBox)|withProgress|setStatusBarMessage)$/]",
          message: "Use src/notify.ts, so that symbols stay text.",
        },
      ],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-floating-promises": [
        "error",
        { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: "test" }] },
      ],
    },
  },
  { files: ["src/notify.ts"], rules: { "no-restricted-syntax": "off" } },
);
