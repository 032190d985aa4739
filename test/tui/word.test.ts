import { expect, test } from "@jest/globals";
import { bytesOf } from "../support/sandbox.ts";
import { openFiles } from "../support/screens.ts";
import { putPair } from "../support/word/package.ts";

const MOVED = "This paragraph is long enough to be known again elsewhere.";
const LEFT = [MOVED, "One.", "Two.", "The rent is 900. It is due monthly.", "Three.", "No pets."];
const RIGHT = ["One.", "Two.", "The rent is 950. It is due monthly.", "Three.", MOVED];

async function open(left, right) {
  await putPair(left, right);
  return openFiles([bytesOf("l.docx"), bytesOf("r.docx")], { ending: ".docx", width: 160 });
}

test("a copy takes the difference under the cursor and no other, and can be undone", async () => {
  const view = await open(LEFT, RIGHT);
  await view.press("/");
  await view.type("rent");
  await view.press(">");
  expect(view.rows().join("\n")).toMatch(/rent is 900\..*rent is 900\./);
  expect([view.status(), view.session.unsaved]).toEqual([expect.stringMatching(/^2 differences/), ["right"]]);
  await view.press("u");
  expect([view.bytes("right"), view.session.unsaved]).toEqual([bytesOf("r.docx"), []]);
});

test("an option compares again, and equal documents still show their text", async () => {
  const view = await open(["Some text."], ["SOME text."]);
  await view.press("o space q");
  expect([view.status(), view.current()]).toEqual([
    "no differences",
    expect.stringMatching(/Some text.*SOME text/),
  ]);
});
