/** In the order in which they are made, where dependencies leave the choice. */
export const OBJECT_KINDS = [
  "schema",
  "extension",
  "enum",
  "domain",
  "composite-type",
  "sequence",
  "function",
  "procedure",
  "aggregate",
  "table",
  "virtual-table",
  "column",
  "primary-key",
  "unique",
  "check",
  "exclusion",
  "view",
  "materialized-view",
  "index",
  "trigger",
  "rule",
  "policy",
  "foreign-key",
] as const;

export type ObjectKind = (typeof OBJECT_KINDS)[number];
