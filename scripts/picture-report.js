// Draws docs/pictures/report.png from the built program's HTML report, in the Chromium on the PATH.
// usage: node scripts/picture-report.js
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync, utimesSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** The report shows the files' times, and the picture should not change with them. */
const TIMES = { old: new Date("2025-03-03T09:30Z"), new: new Date("2025-04-14T16:05Z") };
const FILES = { "cart.js": "js", "shop.xml": "xml" };

function report() {
  const cwd = mkdtempSync(join(tmpdir(), "diffdog-picture-"));
  try {
    for (const [side, time] of Object.entries(TIMES)) {
      for (const [name, ending] of Object.entries(FILES)) {
        cpSync(join(ROOT, `examples/${side}.${ending}`), join(cwd, side, name));
        utimesSync(join(cwd, side, name), time, time);
      }
    }
    const args = [
      join(ROOT, "bin/diffdog.js"),
      ..."old new -U 1 --format html --exit-zero --no-config".split(" "),
    ];
    return execFileSync(process.execPath, args, { cwd, env: { HOME: cwd, TZ: "UTC" }, encoding: "utf8" });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);
if (!executablePath) throw new Error("chromium is not on the PATH");
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ viewport: { width: 1100, height: 1000 } });
  await page.setContent(report());
  await page.getByText("shop.xml", { exact: true }).click();
  await page.mouse.move(0, 0);
  await page.locator("body").screenshot({ path: join(ROOT, "docs/pictures/report.png") });
} finally {
  await browser.close();
}
