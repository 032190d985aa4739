// The options of the commands that work on one XML document at a time.
export const DOCUMENT_GROUPS = {};
