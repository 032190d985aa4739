import { SHELLS } from "./catalog/about.ts";
import { SCRIPTS } from "./completion/scripts.ts";
import { DONE, type Invocation, type Status } from "./invocation.ts";
import { oneOf } from "./options/option.ts";
import { emit } from "./output.ts";

export async function run({ operands, options }: Invocation): Promise<Status> {
  const shell = oneOf(SHELLS).parse(operands[0]!.toLowerCase());
  await emit(() => [SCRIPTS[shell]()], { ...options, pager: false });
  return DONE;
}
