/** A failure that the user can act on. Its message is one line that names the place and the cause. */
export class Trouble extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
