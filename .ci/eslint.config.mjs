// ESLint's recommended rules. `bash .ci/eslint` installs ESLint beside a copy of this file, and runs it.
import js from "@eslint/js";
import globals from "globals";

// What the plain scripts put on `globalThis` for each other.
const ours = ["Book", "HaltingDeck", "HaltingHandout", "HaltingKeys", "HaltingSlides", "MiniSearch"];

export default [
  { ignores: ["**/minisearch.js"] }, // not ours
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...Object.fromEntries(ours.map((name) => [name, "readonly"])) } } },
  // A page that is opened from a disk cannot import a module.
  { files: ["**/pages/assets/*.js", "**/show/deck*.js", "**/show/entry.js"], languageOptions: { sourceType: "script" } },
];
