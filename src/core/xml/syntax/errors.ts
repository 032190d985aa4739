import { Trouble } from "../../trouble.ts";

/** A fault at a byte offset. `parseDocument` turns it into a message with file, line and column. */
export class Fault extends Error {
  constructor(
    public offset: number,
    cause: string,
  ) {
    super(cause);
  }
}

/** The document may be well-formed, but it is more than we agree to read. */
export class OverLimit extends Fault {}

/** The one trouble with XML after which a file can still be taken as text. */
export class NotWellFormed extends Trouble {}
