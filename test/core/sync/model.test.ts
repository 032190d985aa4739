// Two users edit at random, a sync fails at each of its calls in turn, and the users go on editing.
import { lstatSync, mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { byRules, mirror } from "../../../src/core/sync/strategy.ts";
import { Trouble } from "../../../src/core/trouble.ts";
import { needing } from "../../support/needs.ts";
import { holds } from "../../support/property.ts";
import { at } from "../../support/sandbox.ts";
import { syncIn } from "../../support/syncing.ts";
import { NOON, putAt, treeAt } from "../../support/trees.ts";

const path = fc.constantFrom("a", "b", "d", "d/a", "d/b", "d/e", "d/e/a", "a/x");
const action = fc.constantFrom("write", "write", "write", "delete", "delete", "mkdir", "move", "link");
const edit = fc.record({ side: fc.constantFrom("l", "r"), action, path, to: path });
const edits = (minLength, maxLength) => fc.array(edit, { minLength, maxLength });
const history = fc.record({ common: edits(3, 7), before: edits(2, 6), after: edits(0, 3) });

const kindAt = (name) => {
  try {
    return lstatSync(at(name)).isDirectory() ? "directory" : "other";
  } catch {
    return undefined;
  }
};
const isBeneath = (name, top) => name === top || name.startsWith(`${top}/`);
const without = (tree, isLeftOut) =>
  Object.entries(tree).filter(([name]) => !isLeftOut(name.replace(/\/$/, "")));
const isBackup = (name) => /\.bak(\/|$)/.test(name);

/** Every version has content of its own, and all have the same size. */
class Users {
  /** The versions that no user has overwritten or deleted on either side. */
  wanted = new Set();
  count = 0;

  constructor() {
    rmSync(at("w"), { recursive: true, force: true });
    for (const side of "lr") mkdirSync(at(`w/${side}`), { recursive: true });
  }

  make(all, onlySide) {
    for (const { side, action, path, to } of all) {
      const [name, newName] = [path, to].map((each) => `w/${onlySide ?? side}/${each}`);
      const version = `version ${String(++this.count).padStart(3, "0")}`;
      if (action === "move") {
        if (!kindAt(name) || isBeneath(name, newName) || isBeneath(newName, name)) continue;
        this.makeRoom(newName);
        renameSync(at(name), at(newName));
      } else if (action === "delete") {
        this.destroy(name);
      } else {
        this.makeRoom(name);
        if (action === "mkdir") mkdirSync(at(name));
        else if (action === "link") symlinkSync(version, at(name));
        else putAt(name, version, NOON + 10 * this.count);
        if (action !== "mkdir") this.wanted.add(action === "link" ? `-> ${version}` : version);
      }
    }
  }

  makeRoom(name) {
    const names = name.split("/");
    for (let count = 3; count < names.length; count++) {
      const above = names.slice(0, count).join("/");
      if (kindAt(above) === "other") this.destroy(above);
      mkdirSync(at(above), { recursive: true });
    }
    this.destroy(name);
  }

  destroy(name) {
    if (!kindAt(name)) return;
    for (const [each, content] of Object.entries(treeAt("w")))
      if (isBeneath(`w/${each}`, name)) this.wanted.delete(content);
    rmSync(at(name), { recursive: true });
  }

  /** They keep both versions, under new names. */
  settle(conflicts) {
    for (const name of conflicts.flatMap((each) => [`w/l/${each}`, `w/r/${each}`]).filter(kindAt))
      renameSync(at(name), at(`${name}.${++this.count}`));
  }

  expectNothingLost() {
    const present = new Set(Object.values(treeAt("w")));
    expect([...this.wanted].filter((version) => !present.has(version))).toEqual([]);
  }
}

function expectAlike({ leftOut }) {
  const isLeftOut = (name) => isBackup(name) || leftOut.some((top) => isBeneath(name, top));
  const files = (side) => without(treeAt(`w/${side}`), isLeftOut).filter(([name]) => !name.endsWith("/"));
  expect(Object.fromEntries(files("r"))).toEqual(Object.fromEntries(files("l")));
}

class Killed extends Error {}

/** Each gives what happens at the call that fails, and at those after it. */
const FAULTS = {
  "is refused": (call, isFirst) => (isFirst ? Promise.reject(new Trouble("injected")) : call()),
  "is the last before a kill": () => Promise.reject(new Killed()),
};

/** Plays the history once for each call that the second sync makes. */
async function failingEachCall({ common, before, after }, fault, { first, backup }) {
  for (let failing = 0, callCount = Infinity; failing < callCount; failing++) {
    const users = new Users();
    let strategy = first;
    const sync = async (intercept) => {
      const outcome = await syncIn("w", strategy, { backup, intercept });
      strategy = outcome.agreements ?? strategy;
      if (outcome.troubles.length === 0) expectAlike(outcome);
      return outcome;
    };
    users.make(common, "l");
    await sync();
    users.make(before);

    callCount = 0;
    await sync((call) => (callCount++ < failing ? call() : fault(call, callCount === failing + 1))).catch(
      (error) => {
        if (!(error instanceof Killed || error instanceof Trouble)) throw error;
      },
    );
    users.expectNothingLost();
    // A run that stopped early has not shown how many calls there are.
    if (callCount > failing) callCount = Infinity;

    users.make(after);
    const { leftOut, troubles } = await sync();
    users.expectNothingLost();
    users.settle(leftOut);
    const [settled, last] = [await sync(), await sync()];
    users.expectNothingLost();
    expect([troubles, settled.leftOut, last.stepCount]).toEqual([[], [], 0]);
    if (!backup) expect(treeAt("w/r")).toEqual(treeAt("w/l"));
  }
}

const BOTH = ["left", "right"];
const NEWER = byRules({ winner: "newer", sides: BOTH }, [{ action: "copy", holders: BOTH }], {
  timeTolerance: 2,
});
const WAYS = [
  { name: "with a state", runs: 4, first: [] },
  { name: "as a mirror with backups", runs: 2, first: mirror("right"), backup: true },
  { name: "by the newer file with backups", runs: 2, first: NEWER, backup: true },
];

for (const way of WAYS) {
  for (const [what, fault] of Object.entries(FAULTS)) {
    needing("posix")(`${way.name}, whichever call ${what}, no version is lost and the sides converge`, () =>
      holds(way.runs, [history], (each) => failingEachCall(each, fault, way)),
    );
  }
}

/** `l write a, r move a b` */
const written = (text) =>
  text.split(", ").map((each) => {
    const [side, action, path, to] = each.split(" ");
    return { side, action, path, to };
  });

/** A few random histories may have none of the cases that matter most, so this one has them all. */
const CROWDED = {
  common: written("l write both, l write lost, l write d/a, l write x/a, l write y, l write old"),
  before: written(
    "l write both, r write both, l write lost, r delete lost, l delete d, r write d/b, l write x, r write y/a, r move old new",
  ),
  after: written("r write x, l write new"),
};

needing("posix")("with a state, that holds too where every kind of conflict meets", () =>
  failingEachCall(CROWDED, FAULTS["is refused"], WAYS[0]),
);

needing("posix")("with a state and one side edited at a time, both end as that side was left", () =>
  holds(
    40,
    [fc.array(fc.tuple(fc.constantFrom("l", "r"), edits(1, 6)), { maxLength: 4 })],
    async (rounds) => {
      const users = new Users();
      let agreements = [];
      for (const [side, round] of rounds) {
        users.make(round, side);
        const wanted = treeAt(`w/${side}`);
        ({ agreements } = await syncIn("w", agreements));
        expect([treeAt("w/l"), treeAt("w/r")]).toEqual([wanted, wanted]);
      }
    },
  ),
);

test("the model notices a loss: a mirror without backups destroys what the target's user wrote", async () => {
  const users = new Users();
  users.make(["l", "r"].map((side) => ({ side, action: "write", path: "a" })));
  await syncIn("w", mirror("right"));
  expect(() => users.expectNothingLost()).toThrow("version 002");
});
