export const NODE_TYPES = ["attributes", "cdata", "comments", "pis", "doctype", "declaration"] as const;
