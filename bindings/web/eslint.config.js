import javascript from "@eslint/js";
import typescript from "typescript-eslint";

const globals = Object.fromEntries(["Buffer", "WebAssembly", "__dirname", "console", "process", "require"].map((name) => [name, false]));
const plainNode = { files: ["**/*.js"], languageOptions: { globals } };

export default typescript.config(javascript.configs.recommended, plainNode, {
  extends: [typescript.configs.strictTypeChecked],
  files: ["**/*.ts", "**/*.tsx"],
  languageOptions: { parserOptions: { project: "bindings/web/tsconfig.json", tsconfigRootDir: process.cwd() } },
  rules: {
    eqeqeq: "error",
    "no-eval": "error",
    "@typescript-eslint/no-confusing-void-expression": "off",
    "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    "@typescript-eslint/no-floating-promises": [
      "error",
      { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: "test" }] },
    ],
    // Users' text stays text.
    "no-restricted-syntax": ["error", "JSXAttribute[name.name='dangerouslySetInnerHTML']"],
  },
});
