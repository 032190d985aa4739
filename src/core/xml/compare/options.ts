export const NODE_TYPES = ["attributes", "cdata", "comments", "pis", "doctype", "declaration"] as const;

/** Names to leave out, with or without their prefix. */
export interface NameFilter {
  elements: readonly string[];
  attributes: readonly string[];
}

export const KEY_RULE = /^([^\s=+@]+)=(@?[^\s=+@]+\??(?:\+@?[^\s=+@]+\??)*)$/;
export const KEY_RULE_EXAMPLES = '"item=@sku" or "person=first+last"';
