// `xsd --interactive`
import { opposite, pairOf, type Side } from "../../core/sides.ts";
import { counted } from "../../core/wording.ts";
import { contextOf } from "../../core/xsd/compare/context.ts";
import { Mapping } from "../../core/xsd/mapping/mapping.ts";
import { reversed, type Wishes } from "../../core/xsd/mapping/wishes.ts";
import { migrationOf } from "../../core/xsd/migrate/stylesheet.ts";
import { printError } from "../../drivers/terminal/streams.ts";
import { visible } from "../../reporters/visible.ts";
import { loadSyntax } from "../../tui/files/syntax.ts";
import { SchemaBoard, type SchemaSubject } from "../../tui/xsd/board.ts";
import { schemasScreen } from "../../tui/xsd/screen.ts";
import { shellQuoted } from "../git/setup.ts";
import { DONE, FOUND, type Invocation, type Status } from "../invocation.ts";
import { labelsOf, withFiles } from "../operands.ts";
import { schemasOf } from "../xsd.ts";
import { scriptFiles } from "./scripts.ts";
import { type View, withView } from "./view.ts";

export function run(wishes: Wishes, invocation: Invocation): Promise<Status> {
  return withView(invocation, (view) => show(wishes, invocation, view), ["output"]);
}

async function show(given: Wishes, { operands: words, options }: Invocation, view: View): Promise<Status> {
  const read = [...words];
  const [schemas, labels] = await withFiles(
    words,
    options,
    async (operands) => [await schemasOf(operands, options, read), labelsOf(operands)] as const,
  );
  const migrationFor = (wishes: Wishes, source: Side): ReturnType<typeof migrationOf> => {
    const mapping = new Mapping(
      pairOf([schemas[source], schemas[opposite(source)]]),
      source === "left" ? wishes : reversed(wishes),
    );
    return migrationOf(contextOf(mapping), options.xsdFill);
  };
  const syntax = await loadSyntax("", true);
  const subject: SchemaSubject = {
    labels,
    wishes: given,
    source: options.xsdMerge === "right-to-left" ? "right" : "left",
    contextFor: (wishes) => contextOf(new Mapping(schemas, wishes), options.documentation),
    stylesheetFor(wishes, source) {
      const { stylesheet, guesses, gaps } = migrationFor(wishes, source);
      const summary = `${counted(gaps.length, "gap")}, ${guesses.length} guessed`;
      const title = `XSLT from ${labels[source]} to ${labels[opposite(source)]}`;
      return { title, summary, warnings: [...gaps, ...guesses], text: () => [stylesheet], syntax };
    },
    files: scriptFiles("migrate.xsl", read, options),
  };

  const { wishes, written, findings } = await view.show((ui) => new SchemaBoard(subject, ui), schemasScreen);
  if (wishes !== given) printError(visible(`This mapping as flags: ${flagsOf(wishes) || "none"}`));
  if (written) return migrationFor(written.wishes, written.source).gaps.length === 0 ? DONE : FOUND;
  const { count, breakingCount } = findings;
  return (options.failOn === "breaking" ? breakingCount : count) === 0 ? DONE : FOUND;
}

function flagsOf({ maps, unmaps }: Wishes): string {
  return [
    ...maps.map(({ left, right }) => `--map ${shellQuoted(`${left}=${right}`)}`),
    ...unmaps.map((path) => `--unmap ${shellQuoted(path)}`),
  ].join(" ");
}
