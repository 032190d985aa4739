import { expect } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { bytesOf, dog, must, put } from "../../support/sandbox.ts";
import { inTerminal } from "../../support/terminal.ts";
import * as w from "../../support/word/content.ts";
import { putDocument, putPair } from "../../support/word/package.ts";

const withTmux = needing("tmux", "posix");

withTmux("Word paragraphs are copied either way, with their formatting", async () => {
  await putPair(
    ["The rent is 900.", "Same.", w.p([w.bold("No pets.")])],
    ["The rent is 950.", "Same.", "No pets."],
  );
  await inTerminal("diffdog l.docx r.docx --interactive", async ({ waitFor, type, finished }) => {
    expect(await waitFor("difference 1 of 2")).toMatch(/The rent is 900\. +│ 1\+ The rent is 950\./);
    type("<", "n", ">");
    expect(await waitFor("no differences")).toContain("No pets.");
    type("?");
    expect(await waitFor("q back")).not.toContain("Edit");
    type("q", "s", "q");
    expect(await finished()).toBe("[exit 0]");
  });
  await putDocument("wanted.docx", ["The rent is 950.", "Same.", w.p([w.bold("No pets.")])]);
  expect(["l.docx", "r.docx"].map((name) => dog(`wanted.docx ${name}`).status)).toEqual([0, 0]);
});

withTmux("of three Word documents one is taken whole, after a look at the two sides", async () => {
  await putPair(["Ours."], ["Theirs."]);
  await putDocument("b.docx", ["Base."]);
  await inTerminal(
    "diffdog merge l.docx b.docx r.docx -o out.docx --interactive",
    async ({ waitFor, type, finished }) => {
      await waitFor("1 conflict open");
      type("Enter");
      await waitFor("Theirs.");
      type("q", "2", "q", "s");
      expect(await finished()).toBe("[exit 0]");
    },
  );
  expect(bytesOf("out.docx")).toEqual(bytesOf("r.docx"));
});

const schemaOf = (children) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="order"><xs:complexType><xs:sequence>
    ${children.map((name) => `<xs:element name="${name}" type="xs:string" minOccurs="0"/>`).join("")}
  </xs:sequence></xs:complexType></xs:element>
</xs:schema>`;

needing("tmux", "xsltproc")(
  "schemas are mapped and unmapped, and the XSLT converts a document so",
  async () => {
    put("l.xsd", schemaOf(["id", "fax", "note"]));
    put("r.xsd", schemaOf(["id", "note", "phone", "mail"]));
    await inTerminal("diffdog xsd l.xsd r.xsd --interactive", async ({ waitFor, type, finished }) => {
      await waitFor("? keys");
      type("Down", "Down", "m", "End");
      await waitFor("Map /order/fax to /order/mail");
      type("m");
      await waitFor("/order/fax → /order/mail (by hand)");
      type("Down", "M", "v");
      await waitFor("XSLT from l.xsd to r.xsd");
      type("q", "s", "Enter", "q");
      expect(await finished()).toContain("--map '/order/fax=/order/mail' --unmap '/order/note'");
    });
    const { out } = must("xsltproc", [
      "migrate.xsl",
      put("a.xml", "<order><id>1</id><fax>2</fax><note>3</note></order>"),
    ]);
    expect(out.replace(/<\?.*?>|\s/g, "")).toBe("<order><id>1</id><mail>2</mail></order>");
  },
);
