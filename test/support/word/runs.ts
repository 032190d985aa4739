// Runs of the real executable on l.docx and r.docx.
import { bytesOf, dog, reportOf } from "../sandbox.ts";
import { putPair, unpacked } from "./package.ts";

export const differences = (flags = "") => reportOf(`word l.docx r.docx ${flags}`).differences;

/** Each difference in a line: its type, its place, and its two texts or the formatting that changed. */
export function told(flags = "") {
  return differences(flags).map(({ type, path, left, right, formats }) => {
    const changes = formats?.map((each) =>
      [each.text, each.property, each.left, "→", each.right].filter(Boolean).join(" "),
    );
    return `${type} ${path}: ${changes?.join("; ") ?? [...new Set([left?.text, right?.text])].filter((text) => text !== undefined).join(" → ")}`;
  });
}

export async function toldOf(left, right, flags = "") {
  await putPair(left, right);
  return told(flags);
}

export async function redline(flags = "") {
  const done = dog(`word l.docx r.docx --redline out.docx -q ${flags}`);
  return { ...done, entries: await unpacked(bytesOf("out.docx")) };
}

/** Makes the right document like the left. */
export async function merged(flags = "") {
  const done = dog(`word l.docx r.docx --merge left-to-right -o out.docx ${flags}`);
  return { ...done, entries: await unpacked(bytesOf("out.docx")) };
}
