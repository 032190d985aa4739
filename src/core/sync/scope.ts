// What a sync leaves out beyond the user's filters.
import { isBackupName } from "../dirs/backups.ts";
import type { Filter } from "../dirs/filter.ts";
import { nameKey } from "../dirs/names.ts";
import { splitPath } from "../dirs/storage.ts";

export interface ScopeRules {
  /** Without any, the whole trees. */
  subdirectories: readonly string[];
  /** The run's own files that lie within a root, such as its state. They are left out on both sides. */
  ownPaths: readonly string[];
  leavesOutBackups: boolean;
  ignorePathCase: boolean;
}

export class Scope implements Filter {
  /** The paths that were left out for looking like backups. */
  readonly backups = new Set<string>();
  private readonly subdirectories: string[];
  private readonly ownPaths: string[];

  constructor(private readonly rules: ScopeRules) {
    this.subdirectories = rules.subdirectories.map((path) => this.keyOf(path));
    this.ownPaths = rules.ownPaths.map((path) => this.keyOf(path));
  }

  get isWhole(): boolean {
    return this.subdirectories.length + this.ownPaths.length === 0 && !this.rules.leavesOutBackups;
  }

  readonly excludes = (path: string, isDirectory: boolean): boolean => {
    const isOnTheWay =
      isDirectory && this.subdirectories.some((each) => isAtOrBeneath(each, this.keyOf(path)));
    if ((!isOnTheWay && !this.covers(path)) || this.isOwn(path)) return true;
    const isBackup = this.rules.leavesOutBackups && isBackupName(splitPath(path)[1]);
    if (isBackup) this.backups.add(path);
    return isBackup;
  };

  /** Whether `path` is inside one of the subdirectories. */
  covers(path: string): boolean {
    return (
      this.subdirectories.length === 0 ||
      this.subdirectories.some((each) => this.keyOf(path).startsWith(`${each}/`))
    );
  }

  isOwn(path: string): boolean {
    return this.ownPaths.includes(this.keyOf(path));
  }

  keyOf(path: string): string {
    return nameKey(path, this.rules.ignorePathCase);
  }
}

export function isAtOrBeneath(path: string, directory: string): boolean {
  return path === directory || path.startsWith(`${directory}/`);
}
