import type { Command } from "./command.ts";

const FILES = { usage: "FILE...", least: 1, most: Infinity };

const validate: Command = {
  name: "validate",
  operands: FILES,
  summary: "Check that XML is well-formed and valid",
  description:
    "Checks that each file is well-formed, then checks it against the DTD, XML Schema or RELAX NG schema that it names. Only local schemas are read. The report is text, or --format summary or json.",
  groups: ["validation", "encoding", "format", "output", "general"],
  examples: [
    ["validate order.xml", "Check it against the schemas that it names."],
    ["validate --schema order.xsd a.xml b.xml", "Check two files against this schema."],
    ["validate --well-formed pom.xml", "Check only the syntax."],
  ],
  load: () => import("../validate.ts"),
};

const format: Command = {
  name: "format",
  operands: FILES,
  summary: "Pretty-print XML",
  description:
    "Indents a document. Text, preserved space, comments, references, tags, the encoding and the kind of line end stay as they are. Several files need --apply or --check.",
  groups: ["layout", "apply", "encoding", "output", "general"],
  examples: [
    ["format response.xml", "Print it with four spaces for each level."],
    ["format --apply --indent 2 a.xml b.xml", "Rewrite two files."],
    ["format --check a.xml b.xml", "Say which would change."],
  ],
  load: () => import("../format.ts"),
};

export const DOCUMENT_COMMANDS: readonly Command[] = [validate, format];
