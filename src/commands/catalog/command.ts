import type { Invocation, Status } from "../invocation.ts";
import type { GroupName } from "../options/table.ts";

export interface Command {
  name: string;
  /** DiffDog's switch for it. */
  switch?: string;
  operands: { usage: string; least: number; most: number; choices?: readonly string[] };
  summary: string;
  description: string;
  groups: readonly GroupName[];
  /** It runs other commands, and takes any of their options. */
  passesOptionsOn?: true;
  examples: readonly (readonly [commandLine: string, meaning: string])[];
  load(): Promise<{ run: (invocation: Invocation) => Status | Promise<Status> }>;
}
