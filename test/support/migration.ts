// Writes a stylesheet, runs it with xsltproc, and has xmllint validate what goes in and what comes out.
import { dog, must, put, tool } from "./sandbox.ts";

export function migrated(from, to, document, flags = "", direction = "left-to-right") {
  const operands = [put("from.xsd", from), put("to.xsd", to)];
  must("xmllint", ["--noout", "--schema", "from.xsd", put("in.xml", document)]);
  if (direction === "right-to-left") operands.reverse();
  const { status, err } = dog(`xsd ${operands.join(" ")} --merge ${direction} -o m.xslt ${flags}`);
  const run = must("xsltproc", ["m.xslt", "in.xml"]);
  return {
    status,
    warnings: err
      .split("\n")
      .filter(Boolean)
      .map((line) => line.replace("diffdog: warning: ", "")),
    result: run.out.replace(/^<\?xml.*\n/, "").trim(),
    messages: run.err,
    isValid: tool("xmllint", ["--noout", "--schema", "to.xsd", "-"], { input: run.out }).status === 0,
  };
}

export const converts = (result) => ({ status: 0, result, messages: "", isValid: true });
