// Runs a command whose operands and options are known, whether they were typed or saved.
import type { Command } from "./catalog/command.ts";
import { dirs } from "./catalog/dirs.ts";
import { DONE, FOUND, type Invocation, type Status, TROUBLE } from "./invocation.ts";
import { type Layer, narrowed, resolveOptions } from "./options/resolve.ts";
import { entriesOf } from "./options/table.ts";
import { remember } from "./saved/history.ts";
import { hasWildcard, splitWildcards } from "./wildcards.ts";

export async function execute(command: Command, request: Omit<Invocation, "options">): Promise<Status> {
  if (command.passesOptionsOn) {
    const own = entriesOf(command.groups).map(({ key }) => key);
    const options = resolveOptions(
      request.layers.map((layer) => narrowed(layer, (key) => own.includes(key))),
    );
    return (await command.load()).run({ ...request, options });
  }
  const asked = { ...request, options: resolveOptions(request.layers) };
  const { options } = asked;
  const isComparison = command.groups.includes("saving");
  const save =
    options.save === undefined
      ? undefined
      : await (await import("./saved/write.ts")).prepareSaving(options.save, command, asked);

  const [chosen, invocation] = isComparison ? withoutWildcards(command, asked) : [command, asked];
  const { run } = await chosen.load();
  const runAndKeep = async (current: Invocation): Promise<Status> => {
    const status = await run(current);
    if (status !== TROUBLE) save?.();
    if (status !== TROUBLE && isComparison && options.remember) await remember(command, asked);
    return status;
  };
  if (options.watch) return (await import("./watch.ts")).watch(invocation, runAndKeep);
  const status = await runAndKeep(invocation);
  return status === FOUND && options.exitZero ? DONE : status;
}

function withoutWildcards(command: Command, invocation: Invocation): [Command, Invocation] {
  const takesWildcards = ["files", "xml", "dirs"].includes(command.name);
  if (!takesWildcards || !invocation.operands.some(hasWildcard)) return [command, invocation];
  const { roots, pattern } = splitWildcards(invocation.operands);
  const layer: Layer = { given: new Map(command.name === "xml" ? [["treeMode", ["xml"]]] : []) };
  const options = resolveOptions([layer, ...invocation.layers]);
  return [dirs, { ...invocation, operands: roots, options, wildcard: pattern }];
}
