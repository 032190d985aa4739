import type { WordOptions } from "../../text/within-lines.ts";

export const NODE_TYPES = ["attributes", "cdata", "comments", "pis", "doctype", "declaration"] as const;

/** Names to leave out, with or without their prefix. */
export interface NameFilter {
  elements: readonly string[];
  attributes: readonly string[];
}

export const KEY_RULE = /^([^\s=+@]+)=(@?[^\s=+@]+\??(?:\+@?[^\s=+@]+\??)*)$/;
export const KEY_RULE_EXAMPLES = '"item=@sku" or "person=first+last"';

/** The options that bear on XML, as the user gives them. */
export interface XmlOptions extends WordOptions {
  semantic: boolean;
  ignoreAttributeOrder: boolean;
  ignoreChildOrder: boolean;
  matchBy: readonly string[];
  ignorePrefixes: boolean;
  ignoreNamespaces: boolean;
  ignoreNameCase: boolean;
  ignoreText: boolean;
  ignoreDepth: boolean;
  ignoreNodes: readonly (typeof NODE_TYPES)[number][];
  numericTolerance: string | undefined;
  detail: boolean;
  ignore: readonly string[];
  select: readonly string[];
  namespace: readonly string[];
  xmlFilter: readonly string[];
  key: readonly string[];
}

/** What the settings define, for options to name. */
export interface XmlDefinitions {
  filters: ReadonlyMap<string, NameFilter>;
  attributeGroups: ReadonlyMap<string, readonly string[]>;
  /** The strongest first. */
  keys: readonly string[];
}
