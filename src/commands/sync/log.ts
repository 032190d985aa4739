import { closeSync, openSync } from "node:fs";
import { stepFacts } from "../../core/dirs/plan-report.ts";
import type { Step } from "../../core/dirs/plan.ts";
import { nameOf } from "../../core/dirs/storage.ts";
import { messageOf } from "../../core/trouble.ts";
import { writeAll } from "../../drivers/descriptors.ts";
import { attempt } from "../../drivers/system-error.ts";
import { jsonLine } from "../../reporters/json.ts";

const LOG_VERSION = 1;

/** Each line is written as its step ends, so the log of a run that is killed tells how far it came. */
export class Log {
  /** Why lines are missing. That is no reason to stop halfway. */
  trouble: string | undefined;
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    this.descriptor = attempt(path, () => openSync(path, "a"));
  }

  add(step: Step, failure: string | undefined): void {
    const time = new Date().toISOString();
    const line = jsonLine({
      version: LOG_VERSION,
      time,
      target: nameOf(step.target),
      ...stepFacts(step, failure),
    });
    try {
      attempt(this.path, () => {
        writeAll(this.descriptor, [line]);
      });
    } catch (error) {
      this.trouble ??= messageOf(error);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
