// The pairs of schemas in fixtures/schemas; its README has the notation.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect } from "@jest/globals";
import { ENGINES, serverIs } from "../support/databases.ts";
import { ROOT } from "../support/sandbox.ts";
import { compare, differences, MERGE, migrate } from "./contract.ts";
import { dumpOf } from "./dumps.ts";

const FOLDER = join(ROOT, "fixtures", "schemas");
const USUAL_TABLE = `CREATE TABLE #t (id INT NOT NULL PRIMARY KEY, a INT, b INT); INSERT INTO #t VALUES (1, 2, 3), (4, 5, 6);
? SELECT id, a, b FROM #t ORDER BY id
`;

function pairsIn(file, filePrefix) {
  return readFileSync(join(FOLDER, file), "utf8")
    .split(/\n\n/)
    .map((block, index) => {
      const [title, ...lines] = block.split("\n");
      const prefix = `${filePrefix}${index + 1}_`;
      const text = lines.join("\n").replace("#T", USUAL_TABLE).replaceAll("#", prefix);
      const sql = text.replace(/^\? .*/gm, "");
      const side = (group) => sql.replace(/\{\{(.*?)=>(.*?)\}\}/gs, group);
      return {
        title: title.slice(3),
        server: /\(needs (.*)\)$/.exec(title)?.[1],
        prefix,
        left: side("$1"),
        right: side("$2"),
        queries: text.match(/(?<=^\? ).*/gm) ?? [],
      };
    });
}

/** One way by the script and the engine's own client, and back by `--apply`. */
function migrateBothWays(engine, allPairs) {
  const pairs = allPairs.filter(({ server }) => server === undefined || serverIs(engine, server));
  const create = (side) => engine.create(pairs.map((pair) => pair[side]).join("\n"));
  const [left, right, target] = [create("left"), create("right"), create("right")];
  const rows = () => target.rows([...pairs.flatMap(({ queries }) => queries), "SELECT 1"].join(";\n"));
  const before = rows();
  const expectLike = (source) => {
    expect(dumpOf(engine, target)).toEqual(dumpOf(engine, source));
    expect(rows()).toEqual(before);
    expect(compare(source, target, ...MERGE)).toMatchObject({ status: 0, out: "" });
  };

  const found = differences(left, target).join("\n");
  expect(pairs.filter(({ prefix }) => !found.includes(prefix)).map(({ title }) => title)).toEqual([]);
  const script = compare(left, target, ...MERGE);
  expect(script.status === 0 || script.err).toBe(true);
  target.run(script.out);
  expectLike(left);
  migrate(right, target);
  expectLike(right);
}

for (const engine of ENGINES) {
  describe(`pairs of schemas on ${engine}`, () => {
    for (const folder of ["all", engine.name]) {
      const pairs = readdirSync(join(FOLDER, folder)).flatMap((name) =>
        pairsIn(join(folder, name), name.slice(0, 2)),
      );
      engine.test(`those in ${folder}/ migrate together`, () => migrateBothWays(engine, pairs));
      if (Number(process.env.DIFFDOG_TEST_SCALE) > 1)
        for (const pair of pairs) engine.test(`alone: ${pair.title}`, () => migrateBothWays(engine, [pair]));
    }
  });
}
