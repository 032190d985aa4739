// WordprocessingML in short. What belongs in another part is written in place, and `package.ts` moves it there.
import { crc32, deflateSync } from "node:zlib";

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const wrapped = (name, content) => (content ? `<${name}>${content}</${name}>` : "");
/** Markup stays as it is, and anything else is text. */
const inlines = (items) =>
  [items]
    .flat()
    .map((item) => (item.startsWith("<") ? item : run(item)))
    .join("");
export const blocks = (items) =>
  [items]
    .flat()
    .map((item) => (/^<w:(p|tbl|sdt)\b/.test(item) ? item : p(item)))
    .join("");

export const val = (name, value) => `<w:${name} w:val="${value}"/>`;
export const run = (text, properties = "") =>
  `<w:r>${wrapped("w:rPr", properties)}<w:t xml:space="preserve">${escaped(text)}</w:t></w:r>`;
export const bold = (text) => run(text, "<w:b/>");

export const p = (content = [], properties = "") =>
  `<w:p>${wrapped("w:pPr", properties)}${inlines(content)}</w:p>`;
export const heading = (text) => p(text, val("pStyle", "Heading1"));
export const item = (content, list = 1, level = 0) =>
  p(content, `<w:numPr>${val("ilvl", level)}${val("numId", list)}</w:numPr>`);

export const cell = (content, properties = "") =>
  `<w:tc>${wrapped("w:tcPr", properties)}${blocks(content)}</w:tc>`;
export const row = (cells, properties = "") =>
  `<w:tr>${wrapped("w:trPr", properties)}${cells.map((each) => (String(each).startsWith("<w:tc>") ? each : cell(each))).join("")}</w:tr>`;
export function table(...rows) {
  const columns = Math.max(...rows.map((each) => (Array.isArray(each) ? each.length : 1)));
  const grid = wrapped("w:tblGrid", '<w:gridCol w:w="2400"/>'.repeat(columns));
  return `<w:tbl><w:tblPr>${val("tblStyle", "Grid")}</w:tblPr>${grid}${rows.map((each) => (Array.isArray(each) ? row(each) : each)).join("")}</w:tbl>`;
}

const control = (tag, content) =>
  `<w:sdt><w:sdtPr>${val("tag", tag)}</w:sdtPr><w:sdtContent>${content}</w:sdtContent></w:sdt>`;
export const inlineControl = (tag, content) => control(tag, inlines(content));
export const blockControl = (tag, content) => control(tag, blocks(content));
export const rowControl = control;

const fieldCharacter = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
export const fieldStart = (code) =>
  `${fieldCharacter("begin")}<w:r><w:instrText xml:space="preserve"> ${escaped(code)} </w:instrText></w:r>${fieldCharacter("separate")}`;
export const FIELD_END = fieldCharacter("end");
export const field = (code, result) => fieldStart(code) + inlines(result) + FIELD_END;

export const link = (address, content) =>
  `<w:hyperlink r:id="[[hyperlink ${escaped(address)}]]">${inlines(content)}</w:hyperlink>`;
export const bookmark = (id, name, content) =>
  `<w:bookmarkStart w:id="${id}" w:name="${name}"/>${inlines(content)}<w:bookmarkEnd w:id="${id}"/>`;

export const footnote = (content) => `<w:r><footnote>${blocks(content)}</footnote></w:r>`;
export const endnote = (content) => `<w:r><endnote>${blocks(content)}</endnote></w:r>`;
export const commented = (content, remark) =>
  `<commented>${inlines(content)}<comment>${blocks(remark)}</comment></commented>`;

/** `margins` is like `{ header: "text", "first footer": [...] }`. */
export function section(margins = {}, layout = "") {
  const references = Object.entries(margins).map(([slot, content]) => {
    const [kind, type = "default"] = slot.split(" ").reverse();
    return `<${kind} type="${type}">${blocks(content)}</${kind}>`;
  });
  return `<w:sectPr>${references.join("")}${layout}</w:sectPr>`;
}

function drawing(uri, content, size) {
  const frame = `<wp:extent cx="${size}" cy="${size / 2}"/><wp:docPr id="[[drawing]]" name="Drawing"/>`;
  return `<w:drawing><wp:inline>${frame}<a:graphic><a:graphicData uri="${uri}">${content}</a:graphicData></a:graphic></wp:inline></w:drawing>`;
}
const shape = (size) =>
  `<a:xfrm><a:off x="0" y="0"/><a:ext cx="${size}" cy="${size / 2}"/></a:xfrm><a:prstGeom prst="rect"/>`;

/** A picture of one colour, such as `ff0000`. */
export function image(color, size = 720_000) {
  const picture =
    `<pic:pic><pic:nvPicPr><pic:cNvPr id="0" name="Picture"/><pic:cNvPicPr/></pic:nvPicPr>` +
    `<pic:blipFill><a:blip r:embed="[[image ${color}]]"/><a:stretch/></pic:blipFill><pic:spPr>${shape(size)}</pic:spPr></pic:pic>`;
  return `<w:r>${drawing("http://schemas.openxmlformats.org/drawingml/2006/picture", picture, size)}</w:r>`;
}

export function textBox(content, size = 2_400_000) {
  const box = `<w:txbxContent>${blocks(content)}</w:txbxContent>`;
  const modern = `<wps:wsp><wps:cNvSpPr txBox="1"/><wps:spPr>${shape(size)}</wps:spPr><wps:txbx>${box}</wps:txbx><wps:bodyPr/></wps:wsp>`;
  const choice = drawing("http://schemas.microsoft.com/office/word/2010/wordprocessingShape", modern, size);
  const fallback = `<w:pict><v:rect><v:textbox>${box}</v:textbox></v:rect></w:pict>`;
  return `<w:r><mc:AlternateContent><mc:Choice Requires="wps">${choice}</mc:Choice><mc:Fallback>${fallback}</mc:Fallback></mc:AlternateContent></w:r>`;
}

const math = (text) => `<m:r><m:t>${text}</m:t></m:r>`;
export const power = (base, exponent) =>
  `<m:oMath><m:sSup><m:e>${math(base)}</m:e><m:sup>${math(exponent)}</m:sup></m:sSup></m:oMath>`;

export const BY_ANN = 'w:author="Ann" w:date="2020-01-01T00:00:00Z"';
export const inserted = (id, text) => `<w:ins w:id="${id}" ${BY_ANN}>${run(text)}</w:ins>`;
export const deleted = (id, text) =>
  `<w:del w:id="${id}" ${BY_ANN}>${run(text).replaceAll("w:t", "w:delText")}</w:del>`;

export function style(id, name, { type = "paragraph", basedOn = "", paragraph = "", text = "" } = {}) {
  const content =
    val("name", name) +
    (basedOn && val("basedOn", basedOn)) +
    wrapped("w:pPr", paragraph) +
    wrapped("w:rPr", text);
  return `<w:style w:type="${type}" w:styleId="${id}"${name === "Normal" ? ' w:default="1"' : ""}>${content}</w:style>`;
}

/** A list for each of `levels`, numbered from 1. A level is like `["decimal", "%1."]`, with its start if that is not 1. */
export function lists(...levels) {
  const abstracts = levels.map((each, id) => {
    const content = each.map(
      ([format, pattern, start = 1], level) =>
        `<w:lvl w:ilvl="${level}">${val("start", start)}${val("numFmt", format)}${val("lvlText", pattern)}</w:lvl>`,
    );
    return `<w:abstractNum w:abstractNumId="${id}">${content.join("")}</w:abstractNum>`;
  });
  return (
    abstracts.join("") +
    levels.map((_, id) => `<w:num w:numId="${id + 1}">${val("abstractNumId", id)}</w:num>`).join("")
  );
}

/** One pixel. */
export function png(color) {
  const chunk = (type, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.from("00000001000000010802000000", "hex")),
    chunk("IDAT", deflateSync(Buffer.from(`00${color}`, "hex"))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
