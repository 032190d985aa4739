import type { WordOptions } from "../../text/within-lines.ts";
import type { MappingOptions } from "../mapping/names.ts";

export const COLUMN_KINDS = ["binary", "xml", "identity", "computed"] as const;

export interface ValueOptions extends WordOptions {
  dbCompare: "native" | "string";
  ignoreTrailingZeros: boolean;
  nullAsEmpty: boolean;
  numericTolerance: string | undefined;
  /** In seconds. */
  dbTimeTolerance: string | undefined;
  /** Whether two different texts are the same XML. */
  isSameXml?: (left: string, right: string) => boolean;
}

/** The options that bear on comparing rows, as the user gives them. */
export interface DataOptions extends MappingOptions, ValueOptions {
  /** `[TABLE=]COLUMN,COLUMN` */
  dbKey: readonly string[];
  /** `[TABLE:]CONDITION` */
  where: readonly string[];
  leftWhere: readonly string[];
  rightWhere: readonly string[];
  /** `[TABLE.]COLUMN` */
  column: readonly string[];
  ignoreColumn: readonly string[];
  ignoreColumnKinds: readonly (typeof COLUMN_KINDS)[number][];
  dbStrategy: "auto" | "stream" | "sort";
  dbJobs: number;
  dbShow: readonly ("equal-rows" | "equal-columns")[];
  dbLimit: number;
}
