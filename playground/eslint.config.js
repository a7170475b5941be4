import javascript from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const markup = "A program's text must stay text: build nodes with `element`.";

export default defineConfig(
  javascript.configs.recommended,
  // The type checker finds these, and knows the globals.
  { rules: { "no-undef": "off" } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "no-restricted-syntax": [
        "error",
        { selector: "AssignmentExpression[left.property.name=/HTML$/]", message: markup },
        { selector: "CallExpression[callee.property.name=/HTML/]", message: markup },
      ],
    },
  },
);
