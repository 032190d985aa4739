// Between a storage's paths and the system's, whose names are bytes that need not be UTF-8.
import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { UTF8 } from "../../../core/text/codec.ts";
import { errorCode, troubleWith } from "../../system-error.ts";

export type SystemPath = string | Buffer;

export class Root {
  private readonly prefix: string;

  constructor(private readonly directory: string) {
    // Not `join`, which would take `link/..` for nothing.
    this.prefix =
      directory === "" || directory.endsWith("/") || directory.endsWith(sep) ? directory : `${directory}/`;
  }

  nameOf(path: string): string {
    return path === "" ? this.directory || "." : this.prefix + path;
  }

  locate(path: string): SystemPath {
    return systemPath(this.prefix + path || ".");
  }

  /** Runs `action` on the system's form of `path`, and words its failure. */
  attempt<T>(path: string, action: (located: SystemPath) => T): T {
    try {
      return action(this.locate(path));
    } catch (error) {
      throw this.explain(path, error);
    }
  }

  explain(path: string, error: unknown): unknown {
    return errorCode(error) === undefined ? error : troubleWith(this.nameOf(path), error);
  }
}

/** With every link resolved, as far as the path leads anywhere. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** The way down from one real path to another, with `/`. Nothing if `path` is not at or beneath `top`. */
export function pathWithin(top: string, path: string): string | undefined {
  const way = relative(top, path);
  return way.split(sep)[0] === ".." || isAbsolute(way) ? undefined : way.replaceAll(sep, "/");
}

export function systemPath(text: string): SystemPath {
  return text.isWellFormed() ? text : (UTF8.encode(text) ?? text);
}
