import { child, childrenExcept, element, type Element, withChildren } from "../package/element.ts";

/** What a content control records about its content. */
const STATE = ["w:showingPlcHdr", "w:date", "w:dropDownList", "w:comboBox", "w14:checkbox"];
/** The stores of the document's properties, such as its title. They are not merged. */
const PROPERTY_STORES = /6C3C8BC8-F283-45AE-878A-BAB7291924A1|6668398D-A668-4E3E-A5EB-62B293D839F1/i;

export function filledControl(control: Element, content: readonly Element[]): Element {
  return withChildren(control, [
    ...childrenExcept(control, "w:sdtContent"),
    element("w:sdtContent", {}, content),
  ]);
}

/** The target's control, for content that came from the source's. */
export function followingControl(own: Element, theirs: Element): Element {
  const state = STATE.flatMap((name) => child(child(theirs, "w:sdtPr"), name) ?? []);
  // Word would fill such a control from the target's property again.
  const kept = childrenExcept(child(own, "w:sdtPr"), ...STATE).filter(
    ({ attributes }) => !PROPERTY_STORES.test(attributes["w:storeItemID"] ?? ""),
  );
  const type = kept.findIndex(({ name }) =>
    /^w:(?:text|picture|richText|docPart\w+|citation|group)$/.test(name),
  );
  const properties = element("w:sdtPr", {}, kept.toSpliced(type < 0 ? kept.length : type, 0, ...state));
  return withChildren(own, [properties, ...childrenExcept(own, "w:sdtPr")]);
}
