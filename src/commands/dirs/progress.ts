import { applyPlan, type ApplyOptions, type Failures } from "../../core/dirs/apply.ts";
import { sizeText } from "../../core/dirs/describe.ts";
import { totalsOf } from "../../core/dirs/plan-report.ts";
import type { Plan, Step } from "../../core/dirs/plan.ts";
import { grouped } from "../../core/wording.ts";
import { copyOnSecondThread } from "../../drivers/storage/local/copier.ts";
import { type ShowProgress, timeLeft, withProgress } from "../../drivers/terminal/progress.ts";
import { labelText } from "../../reporters/frame.ts";

/** A step takes about as long as this many bytes do. Without that, many small files would seem nearly done. */
const BYTES_FOR_A_STEP = 50_000;

export function applyWithProgress(plan: Plan, options: ApplyOptions = {}): Promise<Failures> {
  return withProgress((show) =>
    applyPlan(plan, { ...options, assistant: copyOnSecondThread, onProgress: show && meter(plan, show) }),
  );
}

function meter({ steps }: Plan, show: ShowProgress): ApplyOptions["onProgress"] {
  const allBytes = totalsOf(steps).copiedBytes;
  const start = Date.now();
  let current: Step | undefined;
  let [stepCount, bytesBefore, bytesNow] = [0, 0, 0];
  return (step, byteCount) => {
    if (step !== current) {
      // All of them, since a file that failed is no longer to come.
      bytesBefore += current ? totalsOf([current]).copiedBytes : 0;
      [current, bytesNow] = [step, 0];
      stepCount++;
    }
    bytesNow += byteCount;
    show(() => {
      const bytes = Math.min(bytesBefore + bytesNow, allBytes);
      const share = (bytes + stepCount * BYTES_FOR_A_STEP) / (allBytes + steps.length * BYTES_FOR_A_STEP);
      const counts = `${grouped(stepCount)} of ${grouped(steps.length)}, ${sizeText(bytes)} of ${sizeText(allBytes)}`;
      return `Step ${counts}, ${timeLeft(Date.now() - start, share)} left: ${labelText(step.node.path)}`;
    });
  };
}
