import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

/** What each folder of src/ may not import. See docs/architecture.md. */
const FORBIDDEN = {
  core: ["commands", "reporters", "drivers", "tui"],
  reporters: ["commands", "drivers", "tui"],
  drivers: ["commands", "reporters", "tui"],
  tui: ["commands", "drivers"],
};

/** The build is CommonJS, and `require` of an ES module is experimental in Node 20. */
const ES_MODULES_ONLY = ["chalk", "ink", "string-width", "libxml2-wasm"].map((name) => ({
  name,
  message: "Load it with import().",
  allowTypeImports: true,
}));

export default defineConfig(
  { ignores: ["dist", "examples", "fixtures"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  { files: ["bin/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: ["test/**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [
      tseslint.configs.strictTypeChecked,
      tseslint.configs.stylisticTypeChecked,
      importX.flatConfigs.typescript,
    ],
    languageOptions: { parserOptions: { projectService: true } },
    settings: { "import-x/resolver-next": [createNodeResolver()] },
    rules: {
      // With noUncheckedIndexedAccess, `!` is how a loop over a typed array says that it is in bounds.
      "@typescript-eslint/no-non-null-assertion": "off",
      // An index loop over a typed array is several times quicker before the compiler has warmed up.
      "@typescript-eslint/prefer-for-of": "off",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-restricted-imports": ["error", { paths: ES_MODULES_ONLY }],
      "import-x/no-cycle": ["error", { ignoreExternal: true, allowUnsafeDynamicCyclicDependency: true }],
      "import-x/no-restricted-paths": [
        "error",
        {
          zones: Object.entries(FORBIDDEN).map(([folder, others]) => ({
            target: `src/${folder}`,
            from: others.map((other) => `src/${other}`),
          })),
        },
      ],
    },
  },
  {
    // The disk is read with blocking calls behind an asynchronous interface; `async` turns a throw into a rejection.
    files: ["src/drivers/storage/local/*.ts", "src/drivers/database/{sqlite,access}/*.ts"],
    rules: { "@typescript-eslint/require-await": "off" },
  },
  {
    // A screen is mostly a table from keys to one-line commands.
    files: ["src/tui/**", "src/commands/interactive/**", "src/drivers/terminal/{editor,full-screen}.ts"],
    rules: { "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }] },
  },
  {
    files: ["src/core/**/*.ts", "src/reporters/**/*.ts", "src/tui/**/*.{ts,tsx}"],
    rules: {
      "import-x/no-nodejs-modules": ["error", { allow: ["node:buffer"] }],
      "no-restricted-globals": ["error", "process", "console", "fetch"],
    },
  },
);
