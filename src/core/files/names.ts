// Subversion hands over temporary files, and the real name is at most in their labels.

/** Stands for the name of a file that is known to have lost its own. */
export const NAMELESS = "";

/** `path<tab>(revision 3)` */
const LABEL_WITH_PATH = /^(.+?)\t.*\(.*\)$/s;
/** `.mine`, `.r3`, `.merge-left.r3`; with `preserved-conflict-file-exts` the file's ending follows. */
const CONFLICT_LABEL = /^\.(?:mine|working|(?:merge-(?:left|right)\.)?r\d+)(\.[^.]+)?$/;
/** `a.xml.svn-base`, and the conflict files `a.xml.mine` and `a.xml.r3` */
const COPY_SUFFIX = /(?<=\.[^./\\]+)\.(?:svn-base|mine|working|(?:merge-(?:left|right)\.)?r\d+)$/;

/** The name that says most about a file's type. */
export function tellingName({ path, label }: { path: string; label: string }): string {
  const conflictLabel = CONFLICT_LABEL.exec(label);
  if (conflictLabel) return conflictLabel[1] ?? NAMELESS;
  return LABEL_WITH_PATH.exec(label)?.[1] ?? path.replace(COPY_SUFFIX, "");
}
