// Any valid state can be merged onto any other, and the undo script leads back.
import { expect } from "@jest/globals";
import fc from "fast-check";
import { ENGINES, mysql, postgres, sqlite } from "../../support/databases.ts";
import { holds } from "../../support/property.ts";
import { dog, textOf } from "../../support/sandbox.ts";

const TEAM_LEAD = "FOREIGN KEY (chief) REFERENCES person (id)";
const schema = (engine) => `
  CREATE TABLE team (id INT PRIMARY KEY, code VARCHAR(4) NOT NULL UNIQUE, chief INT UNIQUE${engine === sqlite ? `, ${TEAM_LEAD}` : ""});
  CREATE TABLE person (id INT PRIMARY KEY, team INT NOT NULL, seat INT NOT NULL, boss INT, buddy INT NOT NULL, UNIQUE (team, seat),
    FOREIGN KEY (team) REFERENCES team (id) ON DELETE CASCADE, FOREIGN KEY (boss) REFERENCES person (id) ON DELETE SET NULL,
    FOREIGN KEY (buddy) REFERENCES person (id));
  CREATE TABLE note (person INT NOT NULL, body VARCHAR(4), FOREIGN KEY (person) REFERENCES person (id));
  ${engine === sqlite ? "" : `ALTER TABLE team ADD ${TEAM_LEAD};`}`;

const UNCHECKED = new Map([
  [sqlite, ""],
  [postgres, "SET session_replication_role = replica;"],
  [mysql, "SET foreign_key_checks = 0;"],
]);

const some = (items, least) => fc.shuffledSubarray(items, { minLength: least });
const state = fc
  .record({
    teams: some([1, 2, 3, 4], 1),
    people: some([1, 2, 3, 4, 5, 6, 7], 1),
    codes: some(["a", "b", "c", "d"], 4),
    picks: fc.array(fc.nat(99), { minLength: 40, maxLength: 40 }),
  })
  .map(({ teams, people, codes, picks }) => {
    let used = 0;
    const pick = (items) => items[picks[used++] % items.length];
    const seats = new Map();
    const person = (id) => {
      const team = pick(teams);
      seats.set(team, (seats.get(team) ?? 0) + 1);
      return [id, team, seats.get(team), pick([...people, "NULL"]), pick(people)];
    };
    return {
      team: teams.map((id, at) => [id, `'${codes[at]}'`, pick([people[at] ?? "NULL", "NULL"])]),
      person: people.map(person),
      note: [1, 2, 3].map(() => [pick(people), pick(["'x'", "NULL"])]),
    };
  });

const filling = (tables) =>
  Object.entries(tables)
    .map(
      ([name, rows]) => `DELETE FROM ${name}; INSERT INTO ${name} VALUES ${rows.map((row) => `(${row})`)};`,
    )
    .join("");
const contentOf = (database) =>
  database
    .rows("SELECT 't', team.* FROM team; SELECT 'p', person.* FROM person; SELECT 'n', note.* FROM note")
    .sort();

for (const engine of ENGINES) {
  engine.test(`on ${engine}`, () => {
    const [source, target] = [engine.create(schema(engine)), engine.create(schema(engine))];
    return holds(4, [state, state], (wanted, first) => {
      source.run(UNCHECKED.get(engine) + filling(wanted));
      target.run(UNCHECKED.get(engine) + filling(first));
      const before = contentOf(target);
      const { status, err } = dog([
        source.url,
        target.url,
        "--merge",
        "left-to-right",
        "--apply",
        "--undo-script",
        "undo.sql",
      ]);
      expect({ status, err }).toEqual({ status: 0, err: "" });
      expect(contentOf(target)).toEqual(contentOf(source));
      target.run(textOf("undo.sql"));
      expect(contentOf(target)).toEqual(before);
    });
  });
}
