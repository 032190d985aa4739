// Ctrl+C is only a key in the view, so nothing else could stop a pattern that backtracks without end.
import { createContext, Script } from "node:vm";
import { Trouble } from "../../core/trouble.ts";
import { errorCode } from "../../drivers/system-error.ts";

const MOST_SECONDS = 10;

/** Gives a function that does some work, and throws if that takes too long. */
export function patternTimer(): <T>(work: () => T) => T {
  const script = new Script("work()");
  const context = createContext();
  return <T>(work: () => T) => {
    try {
      return script.runInContext(Object.assign(context, { work }), { timeout: MOST_SECONDS * 1000 }) as T;
    } catch (error) {
      if (errorCode(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      throw new Trouble(`The pattern was given up after ${MOST_SECONDS} seconds`);
    }
  };
}
