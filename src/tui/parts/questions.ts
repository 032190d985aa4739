// What several screens ask and say about saving.
import { grouped } from "../../core/wording.ts";
import type { Prompt, Question, Ui } from "../screen.ts";

/** Asks for a path, and again before a file is replaced. Nothing if the user backs out. */
export async function askWhere<Place extends { exists: boolean }>(
  prompt: Prompt,
  placeAt: (path: string) => Place,
  ui: Ui,
): Promise<(Place & { path: string }) | undefined> {
  const path = await ui.ask(prompt);
  if (!path) return undefined;
  const place = { ...placeAt(path), path };
  const question = { text: `${path} exists.`, answers: { o: "overwrite it" } };
  return !place.exists || (await ui.choose(question)) ? place : undefined;
}

/** Says whether the screen may close. `save` says whether it succeeded. */
export async function saveOrDiscard(
  question: Pick<Question<string>, "text" | "details">,
  save: () => Promise<boolean>,
  ui: Ui,
): Promise<boolean> {
  const answer = await ui.choose({ ...question, answers: { s: "save and leave", d: "discard and leave" } });
  return answer === "d" || (answer === "s" && (await save()));
}

export function firstAndCount([first, ...others]: readonly string[]): string {
  return others.length > 0 ? `${first!}; and ${grouped(others.length)} more` : first!;
}
