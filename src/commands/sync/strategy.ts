import { SIDES } from "../../core/sides.ts";
import { byRules, mirror, type Strategy } from "../../core/sync/strategy.ts";
import { Trouble } from "../../core/trouble.ts";
import type { Options } from "../options/table.ts";

/** What the options ask for, short of reading a state. Flags that contradict each other are refused. */
export function strategyOf(options: Options): Strategy {
  const { syncDifferent: different, syncMissing: missing } = options;
  refuseTogether({
    "--mirror": options.mirror !== undefined,
    "--state": options.syncState !== undefined,
    [different ? "--different" : "--missing"]: different !== undefined || missing.length > 0,
  });
  refuseTogether({
    [options.backup ? "--backup" : "--backup-dir"]: options.backup || options.backupDir !== undefined,
    "--trash": options.trash,
  });
  if (options.mirror) return mirror(options.mirror);
  return byRules(
    different ?? { winner: "newer", sides: SIDES },
    missing.length > 0 ? missing : [{ action: "copy", holders: SIDES }],
    options,
  );
}

function refuseTogether(flags: Record<string, boolean>): void {
  const [first, second] = Object.keys(flags).filter((flag) => flags[flag]);
  if (second !== undefined) throw new Trouble(`${first!} and ${second} cannot be used together`);
}
