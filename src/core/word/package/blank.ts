import { RELATIONSHIP_TYPES, splitName } from "./namespaces.ts";
import { CONTENT_TYPES } from "./package.ts";

export const DOCUMENT_TYPE =
  "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml";
export const RELATIONSHIPS_TYPE = "application/vnd.openxmlformats-package.relationships+xml";

function part(root: string, content: string): Buffer {
  const { uri, local } = splitName(root);
  return Buffer.from(`<${local} xmlns="${uri}">${content}</${local}>`);
}

/** The entries of a document without any content, which stands in for a missing one. */
export const BLANK_DOCUMENT: ReadonlyMap<string, Buffer> = new Map([
  [
    CONTENT_TYPES,
    part(
      "ct:Types",
      `<Default Extension="rels" ContentType="${RELATIONSHIPS_TYPE}"/><Override PartName="/word/document.xml" ContentType="${DOCUMENT_TYPE}"/>`,
    ),
  ],
  [
    "_rels/.rels",
    part(
      "rel:Relationships",
      `<Relationship Id="rId1" Type="${RELATIONSHIP_TYPES}/officeDocument" Target="word/document.xml"/>`,
    ),
  ],
  [
    "word/document.xml",
    Buffer.from(`<w:document xmlns:w="${splitName("w:document").uri}"><w:body/></w:document>`),
  ],
]);
