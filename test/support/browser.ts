import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll } from "@jest/globals";
import { chromium } from "playwright-core";
import { at, dog } from "./sandbox.ts";

let launched;

afterAll(async () => (await launched)?.close());

/** Opens a command's HTML report. `events` lists each request, dialog and error after that of the page itself. */
export async function openReport(args, contextOptions = {}) {
  const { status, err } = dog([...args, "--format", "html", "-o", "report.html"]);
  if (status === 2) throw new Error(err);
  launched ??= chromium.launch({
    executablePath: process.env.PATH.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync),
  });
  const page = await (await launched).newPage(contextOptions);
  const url = pathToFileURL(at("report.html")).href;
  const events = [];
  page.on("request", (request) => request.url() !== url && events.push(request.url()));
  for (const name of ["dialog", "pageerror", "console"]) page.on(name, () => events.push(name));
  await page.goto(url);
  const visibleTexts = (selector) => page.locator(`${selector}:visible`).allTextContents();
  return { page, events, visibleTexts };
}
