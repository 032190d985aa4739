import { splitPath } from "./storage.ts";

export type PathTest = (path: string, isDirectory: boolean) => boolean;

/**
 * Tests a path against all of `globs`. One without `/` matches a name at any depth, one with `/`
 * matches from the root, and one that ends in `/` matches only directories.
 */
export async function matchingAny(globs: readonly string[], ignoreCase: boolean): Promise<PathTest> {
  if (globs.length === 0) return () => false;
  const { default: picomatch } = await import("picomatch");
  const options = { dot: true, nonegate: true, posix: true, windows: false, flags: ignoreCase ? "is" : "s" };
  const tests = globs.map((glob): PathTest => {
    const body = glob.normalize("NFC").replace(/\/+$/, "");
    // To picomatch these would be a regular expression's, but `copy (2).txt` is a common name.
    const literal = body.replace(/^\.?\//, "").replace(/\\.|[()|"]/g, (each) => each.padStart(2, "\\"));
    if (literal === "") return () => false;
    const matches = picomatch(literal, { ...options, fastpaths: false });
    return (path, isDirectory) =>
      (isDirectory || !glob.endsWith("/")) && matches(body.includes("/") ? path : splitPath(path)[1]);
  });
  return (path, isDirectory) => {
    const composed = path.normalize("NFC");
    return tests.some((test) => test(composed, isDirectory));
  };
}

/** Also passes whatever is beneath a directory that passes. */
export function orBeneath(test: PathTest): PathTest {
  const passes: PathTest = (path, isDirectory) =>
    path !== "" && (test(path, isDirectory) || passes(splitPath(path)[0], true));
  return passes;
}
