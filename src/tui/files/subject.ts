// What the screens for files are given by the program around them.
import type { TwoWayMerge } from "../../core/result.ts";
import type { Side } from "../../core/sides.ts";
import type { TextOptions } from "../../core/text/diff.ts";
import type { Encoding } from "../../core/text/encoding.ts";
import type { MarkerOptions } from "../../core/text/markers.ts";
import type { WordOptions } from "../../core/text/within-lines.ts";
import type { PairedNodes } from "../../core/xml/comparison.ts";
import type { Toggle } from "../parts/options.ts";
import type { Blocks, Pane } from "./blocks.ts";
import type { Form } from "./lines.ts";
import type { Syntax } from "./syntax.ts";

export type FileName = Pane | "base";

/** Where a file is kept. */
export interface Slot {
  label: string;
  /** Why it cannot be changed. */
  readOnly: string | undefined;
  /** Refuses if the file has changed since it was read or accepted. */
  save(bytes: Buffer): Promise<void>;
  read(): Promise<Buffer>;
  /** Something that tells this change from others, if the file is not as it was read or accepted. */
  change(): Promise<string | undefined>;
  /** Takes the file as it is now for the one that may be overwritten. */
  accept(): Promise<void>;
}

export interface Content {
  bytes: Buffer;
  /** Once it is known. An edit must not make the file look as if it had another. */
  encoding?: Encoding | undefined;
}

/** The files, compared. */
export interface Alignment {
  blocks: Blocks;
  /** The panes that hold text, and so can be edited. */
  forms: Partial<Record<Pane, Form>>;
  words: WordOptions;
  /** Reasons for doubt, to be said once. */
  warnings: string[];
  /** A difference that no line shows. */
  unseen?: string | undefined;
  /** Two files are compared by line under these options, so a part of them can be compared by itself. */
  lineRules?: TextOptions;
  /** Any edit may make the files fit for a better comparison than this. */
  isProvisional?: boolean;
  /** The plan of `--merge`, for two files. */
  merge?(target: Side, isChosen: (id: number) => boolean): TwoWayMerge;
  nodes?: PairedNodes;
  /** For three files: how open conflicts are written. */
  markers?: MarkerOptions;
  /** Lines are paragraphs. */
  isProse?: boolean;
}

export interface Subject {
  slots: Partial<Record<FileName, Slot>>;
  /** Three files without a result are merged first. */
  align(contents: Partial<Record<FileName, Content>>): Promise<Alignment>;
  /** The options that decide what is a difference. */
  toggles(): Toggle[];
  syntax: Syntax | undefined;
  /** The equal lines to keep beside a difference when folding. */
  context: number;
  /** For a result that has no place yet. */
  slotAt(path: string): { slot: Slot; exists: boolean };
  /** Why these bytes are not what the file should hold, such as XML that is not well-formed. */
  faultIn(pane: Pane, bytes: Buffer): Promise<string | undefined>;
  editCopy(bytes: Buffer, line: number): Buffer;
  /** Throws if `work` runs for long, as a regular expression can. */
  withinTime<T>(work: () => T): T;
}
