export const DIRECTORY_GROUPS = {};
