// Types, sequences, extensions and routines that can be changed where they stand.
import type { Defined } from "../../../../core/db/schema/model.ts";
import type { Ddl } from "../../../../core/db/schema/write/ddl.ts";
import { type Action, type Alteration, losesData, mayFail } from "../../../../core/db/schema/write/steps.ts";

type Member = NonNullable<Defined["members"]>[number];

const isSame = (a: Member | undefined, b: Member | undefined): boolean =>
  a?.[0] === b?.[0] && a?.[1] === b?.[1];
const lacking = (members: readonly Member[] = [], others: readonly Member[] = []): Member[] =>
  members.filter((member) => !others.some((other) => isSame(member, other)));
const commentsOf = ({ extras = [] }: Defined): string[] => extras.filter((sql) => sql.startsWith("COMMENT"));

export function canAlterDefined({ from, to, aspects }: Alteration<Defined>): boolean {
  const [had, has] = [from.members ?? [], to.members ?? []];
  switch (to.kind) {
    case "enum":
      return (
        has
          .filter((label) => had.some((old) => isSame(old, label)))
          .filter((label, index) => isSame(label, had[index])).length === had.length
      );
    case "composite-type":
      // Attributes can go from anywhere, but come only at the end.
      return had
        .filter(([name]) => has.some(([other]) => other === name))
        .every((attribute, index) => isSame(attribute, has[index]));
    case "domain":
      return isSame(had[0], has[0]);
    case "function":
    case "procedure":
      return !aspects.includes("arguments") && !aspects.includes("result");
    default:
      return to.kind === "sequence" || to.kind === "extension";
  }
}

export function alterDefined(alteration: Alteration<Defined>, ddl: Ddl): Action[] {
  const { from, to, aspects } = alteration;
  const altering = `ALTER ${ddl.designation(to)}`;
  switch (to.kind) {
    case "enum":
      return addedLabels(from, to).map((clause) => ({
        sql: `${altering} ADD VALUE ${clause}`,
        stage: "ahead",
      }));
    case "composite-type":
    case "domain": {
      const uncommented = commentsOf(from)
        .filter((sql) => !commentsOf(to).includes(sql))
        .map((sql) => sql.replace(/ IS E?'.*$/s, " IS NULL"));
      const changes =
        to.kind === "domain" ? domainChanges(from, to, altering) : attributeChanges(from, to, altering, ddl);
      return [...uncommented, ...changes, ...commentsOf(to)];
    }
    case "extension":
      return [
        ...(aspects.includes("schema")
          ? [`${altering} SET SCHEMA ${ddl.dialect.name(to.properties?.schema ?? ddl.graph.schema.home)}`]
          : []),
        ...(aspects.includes("version")
          ? [
              {
                sql: `${altering} UPDATE TO ${ddl.dialect.text(to.properties!.version!)}`,
                hazards: [mayFail("if the extension knows no way to that version")],
              },
            ]
          : []),
      ];
    case "sequence": {
      const hazards = [mayFail("if its current value is outside the new bounds")];
      const optionsOf = ({ definition }: Defined): string => definition.slice(definition.lastIndexOf(" AS "));
      return [
        ...(optionsOf(from) === optionsOf(to) ? [] : [{ sql: altering + optionsOf(to), hazards }]),
        ...sequenceSettings(alteration, to, ddl),
      ];
    }
    default:
      return [to.definition];
  }
}

/** Each is placed beside one that is there by then. */
function addedLabels({ members: had = [] }: Defined, { members: has = [] }: Defined): string[] {
  return lacking(has, had).map((label) => {
    const before = has[has.indexOf(label) - 1];
    return before ? `${label[1]} AFTER ${before[1]}` : had[0] ? `${label[1]} BEFORE ${had[0][1]}` : label[1];
  });
}

function attributeChanges(from: Defined, to: Defined, altering: string, { dialect }: Ddl): Action[] {
  return [
    ...lacking(from.members, to.members).map(([name]) => ({
      sql: `${altering} DROP ATTRIBUTE ${dialect.name(name)}`,
      hazards: [losesData(`what columns of type ${to.name} hold in ${name}`)],
    })),
    ...lacking(to.members, from.members).map(
      ([name, type]) => `${altering} ADD ATTRIBUTE ${dialect.name(name)} ${type}`,
    ),
  ];
}

function domainChanges(from: Defined, to: Defined, altering: string): Action[] {
  const hazards = [mayFail(`if a value of type ${to.name} breaks the new rule`)];
  return [
    ...lacking(from.members, to.members).map(([keyword]) => `${altering} DROP ${keyword}`),
    ...lacking(to.members, from.members).map(([keyword, rest]) => ({
      sql: `${altering} ${keyword.startsWith("CONSTRAINT") ? "ADD" : "SET"} ${keyword} ${rest}`.trimEnd(),
      hazards: keyword === "DEFAULT" ? [] : hazards,
    })),
  ];
}

/** It leaves its column first, lest it be dropped with it, and joins a new one last, when that is there. */
export function sequenceSettings(
  alteration: Alteration<Defined> | undefined,
  to: Defined,
  ddl: Ddl,
): Action[] {
  const { ownedBy, properties } = to;
  const altering = `ALTER ${ddl.designation(to)}`;
  const isNew = (aspect: string): boolean => alteration?.aspects.includes(aspect) ?? true;
  const original = alteration?.original ?? alteration?.from;
  const actions: Action[] = [];
  if (original?.properties?.unlogged !== properties?.unlogged)
    actions.push(`${altering} SET ${properties?.unlogged ? "UNLOGGED" : "LOGGED"}`);
  if (isNew("owned by") && original?.ownedBy)
    actions.push({ sql: `ALTER ${ddl.designation(original)} OWNED BY NONE`, stage: "first" });
  if (isNew("owned by") && ownedBy) {
    const column = `${ddl.qualified({ schema: to.schema, name: ownedBy.table })}.${ddl.dialect.name(ownedBy.column)}`;
    actions.push({ sql: `${altering} OWNED BY ${column}`, stage: "last" });
  }
  return actions;
}
