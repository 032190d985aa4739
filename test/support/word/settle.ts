// Word's "Accept All" and "Reject All", written from the standard and without any of the program's code.
import { edited } from "./package.ts";
import { first, parse, written } from "./xml.ts";

const GOING = {
  accept: ["w:del", "w:moveFrom", "w:cellDel", "w:customXmlDelRangeStart"],
  reject: ["w:ins", "w:moveTo", "w:cellIns", "w:customXmlInsRangeStart"],
};
const WRAPPERS = ["w:ins", "w:del", "w:moveFrom", "w:moveTo"];
const BOOKKEEPING = /^w:(\w+Change|cellIns|cellDel|(move|customXml)\w+Range\w+)$/;
const NOT_IN_A_RECORD = ["w:rPr", "w:sectPr", "w:headerReference", "w:footerReference"];
const RENAMED = { "w:delText": "w:t", "w:delInstrText": "w:instrText" };

export function settled(entries, decision) {
  return edited(entries, (xml) => (xml.includes("<w:") ? written(settle(parse(xml), decision)) : xml));
}

function settle(node, decision) {
  const goes = (properties) =>
    properties?.children.some(({ name }) => GOING[decision].includes(name)) ?? false;
  const record = decision === "reject" && first(node, `${node.name}Change`);
  let children = node.children;
  if (record) {
    const kept = children.filter(({ name }) => NOT_IN_A_RECORD.includes(name));
    children =
      node.name === "w:sectPr"
        ? [...kept, ...record.children[0].children]
        : [...record.children[0].children, ...kept];
  }

  const result = [];
  let open;
  const visit = (each, index, siblings) => {
    if (WRAPPERS.includes(each.name))
      return GOING[decision].includes(each.name) || each.children.forEach(visit);
    if (BOOKKEEPING.test(each.name) || goes(first(each, "w:trPr")) || goes(first(each, "w:tcPr"))) return;
    if (
      each.name === "w:sdt" &&
      /RangeStart/.test(siblings[index - 1]?.name) &&
      GOING[decision].includes(siblings[index - 1].name)
    )
      return first(each, "w:sdtContent").children.forEach(visit);
    const done = settle(each, decision);
    if (each.name === "w:tbl" && !written(done).includes("<w:tr")) return;
    if (each.name === "w:p") {
      const [properties, content] = [true, false].map((wanted) =>
        done.children.filter(({ name }) => (name === "w:pPr") === wanted),
      );
      const joined = [...(open ?? []), ...content];
      open = goes(first(each, "w:pPr", "w:rPr")) ? joined : undefined;
      if (!open) result.push({ ...done, children: [...properties, ...joined] });
    } else {
      if (/^w:(tbl|sdt|sectPr)$/.test(each.name)) close();
      result.push(done);
    }
  };
  const close = () => {
    if (open?.some((each) => written(each).includes("<w:r>")))
      throw new Error("text is left without a paragraph mark");
    result.push(...(open ?? []).filter(({ name }) => name !== "w:hyperlink"));
    open = undefined;
  };
  children.forEach(visit);
  close();
  return { ...node, name: RENAMED[node.name] ?? node.name, children: result };
}
