import { Trouble } from "../../trouble.ts";
import type { Position } from "./positions.ts";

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

/** Nothing is known about such a document, not even that it is malformed. */
export class UnsupportedEncoding extends Fault {}

/** The one trouble with XML after which a file can still be taken as text. */
export class NotWellFormed extends Trouble {}

/** Something wrong with a document, and where. */
export interface Problem extends Position {
  file: string;
  cause: string;
}

export function describeProblem({ file, line, column, cause }: Problem): string {
  return `${file}:${line}:${column}: ${cause}`;
}

/** A `NotWellFormed` that also has the parts of its message. */
export class SyntaxProblem extends NotWellFormed {
  constructor(readonly problem: Problem) {
    super(describeProblem(problem));
  }
}
