import type { Command } from "./command.ts";

export const xsd: Command = {
  name: "xsd",
  operands: { usage: "LEFT RIGHT", least: 2, most: 2 },
  summary: "Compare two XML Schemas, or migrate documents",
  description:
    "Compares what two XML Schemas allow; the left is the old one. A difference is breaking if a document that was valid can be so no longer. --merge prints an XSLT 1.0 stylesheet that converts documents. Only local imports are read.",
  groups: [
    "xsdResult",
    "xsdMapping",
    "xsdFiles",
    "encoding",
    "interactive",
    "format",
    "report",
    "labels",
    "saving",
    "output",
    "general",
  ],
  examples: [
    ["xsd v1.xsd v2.xsd", "Show what differs, and what breaks."],
    ["xsd v1.xsd v2.xsd --fail-on breaking -q", "Exit with 1 only if old documents can be invalid."],
    ["xsd v1.xsd v2.xsd --show mapping", "Show which items belong together."],
    [
      "xsd v1.xsd v2.xsd --map /order/zip=/order/postcode --merge left-to-right -o up.xslt",
      "Write the stylesheet that converts old documents.",
    ],
  ],
  load: () => import("../xsd.ts"),
};
