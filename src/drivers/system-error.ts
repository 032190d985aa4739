import { messageOf, Trouble } from "../core/trouble.ts";

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs `action`, and words a failure of the system as `name: no such file or directory`. */
export function attempt<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw errorCode(error) === undefined ? error : troubleWith(name, error);
  }
}

export function troubleWith(name: string, error: unknown): Trouble {
  const cause = /^E[A-Z0-9]+: ([^,]+)/.exec(messageOf(error))?.[1] ?? messageOf(error);
  return new Trouble(`${name}: ${cause}`, { cause: error });
}
