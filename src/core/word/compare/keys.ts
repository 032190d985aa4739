// Numbers that are equal for what counts as equal. Both documents share them.
import { Interner } from "../../sequence/intern.ts";
import { foldCase, normalizeSpace } from "../../text/normalize.ts";
import { counts, type DocumentOptions } from "../options.ts";
import { kindOf, type Look } from "../read/look.ts";
import { type Block, flattened, type Inline, isGroup, type Story, storiesIn } from "../read/model.ts";
import { isSpace, type Token, wholeOf, WORD } from "./tokens.ts";

const WORDS = new RegExp(WORD, "gu");
const ODD_MULTIPLIER = 0x9e3779b1 | 0;

export class Keys {
  private readonly interner = new Interner<string>();
  private readonly blocks = new Map<Block, string>();
  private readonly looks = new Map<Look, number>();

  constructor(readonly options: DocumentOptions) {}

  /** What `inlines` say. Control characters, which no text has, set the items and groups apart. */
  content(inlines: readonly Inline[]): string {
    let content = "";
    for (const inline of inlines) {
      if (inline.kind === "text") content += this.options.ignoreCase ? foldCase(inline.text) : inline.text;
      else if (inline.kind === "item")
        content += `\0${this.interner.id(inline.identity + this.ofStories(inline.stories))}\x02`;
      else if (isGroup(inline))
        content += `\0${this.interner.id(inline.identity)}\x01${this.content(inline.children)}\x02`;
    }
    return content;
  }

  normalized(content: string): string {
    return normalizeSpace(content, this.options.whitespace);
  }

  ofBlock(block: Block): string {
    let key = this.blocks.get(block);
    if (key === undefined) {
      if (block.kind === "paragraph") key = this.normalized(this.content(block.inlines));
      else key = `\x03${block.kind === "table" ? "" : block.identity}${this.ofStories(storiesIn(block))}`;
      this.blocks.set(block, key);
    }
    return key;
  }

  ofStories(stories: readonly Story[]): string {
    return stories
      .map(({ blocks }) => `\x04${blocks.map((each) => this.interner.id(this.ofBlock(each))).join()}`)
      .join("");
  }

  ofToken(token: Token): string {
    if (token.kind === "mark") return token.paragraph.section ? "\x05" : "\x06";
    return this.options.whitespace !== "exact" && isSpace(token) ? " " : this.content(token.inlines);
  }

  /** Like `ofToken`, but the same for two notes or two links whatever is in them. */
  ofShell(token: Token): string {
    const whole = token.kind === "whole" ? wholeOf(token) : undefined;
    return whole && "identity" in whole ? `\0${whole.identity}` : this.ofToken(token);
  }

  isBlank(block: Block): boolean {
    return block.kind === "paragraph" && !block.listItem && !block.section && this.ofBlock(block) === "";
  }

  /** How the text of `inlines` is formatted, stretch by stretch. */
  formatting(inlines: readonly Inline[]): string {
    let [signature, current, length] = ["", -1, 0];
    for (const inline of flattened(inlines)) {
      const look =
        inline.kind === "text" ? inline.format.look : inline.kind === "item" ? inline.look : undefined;
      const more = inline.kind === "text" ? this.countedLength(inline.text) : 1;
      if (!look || more === 0) continue;
      const id = this.ofLook(look);
      if (id !== current) [signature, current] = [`${signature} ${length}:${id}`, id];
      length += more;
    }
    return signature;
  }

  /** The words of `text` and each pair of neighbours, sorted: what likeness is measured by. */
  features(text: string): Int32Array {
    const words = this.interner.sequence(text.toLowerCase().match(WORDS) ?? []);
    const pairs = words.subarray(1).map((word, index) => Math.imul(words[index]! + 1, ODD_MULTIPLIER) ^ word);
    const all = new Int32Array(words.length + pairs.length);
    all.set(words);
    all.set(pairs, words.length);
    return all.sort();
  }

  /** All the words in `inlines`, with a made-up one for each item. */
  gist(inlines: readonly Inline[]): string {
    const pieces = flattened(inlines).map((inline) => {
      if (inline.kind === "text" || inline.kind === "marker")
        return inline.kind === "text" ? inline.text : "";
      const inner = inline.kind === "item" ? this.gistOfStories(inline.stories) : "";
      return ` _${this.interner.id(inline.identity)} ${inner} `;
    });
    return pieces.join("");
  }

  gistOfBlock(block: Block): string {
    return block.kind === "paragraph" ? this.gist(block.inlines) : this.gistOfStories(storiesIn(block));
  }

  gistOfStories(stories: readonly Story[]): string {
    return stories.flatMap(({ blocks }) => blocks.map((each) => this.gistOfBlock(each))).join(" ");
  }

  private countedLength(text: string): number {
    return (this.options.whitespace === "exact" ? text : normalizeSpace(text, "strip")).length;
  }

  private ofLook(look: Look): number {
    let id = this.looks.get(look);
    if (id === undefined) {
      const counted = [...look].filter(([name]) => counts(kindOf(name), this.options));
      this.looks.set(look, (id = this.interner.id(counted.sort().join("\n"))));
    }
    return id;
  }
}
