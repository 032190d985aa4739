// Lines up the sentences of a passage, and then their words.
import type { Claim } from "../../claim.ts";
import { type Change, isEmpty, typeOf } from "../../sequence/change.ts";
import { diff } from "../../sequence/diff.ts";
import { Interner } from "../../sequence/intern.ts";
import { mapPair, type Pair } from "../../sides.ts";
import { BYTES_FOR } from "../memory.ts";
import { isGroup, type Paragraph, type Story, storiesIn } from "../read/model.ts";
import { bundle, unitsIn } from "./bundles.ts";
import { type Passage, type StoryEdit, type TokenStep } from "./edit.ts";
import type { Keys } from "./keys.ts";
import { inStretches, withSpacesShifted } from "./stretches.ts";
import {
  concatenated,
  inlinesOf,
  isSpace,
  markOf,
  sentencesOf,
  type Token,
  tokensIn,
  tokensOf,
  wholeOf,
} from "./tokens.ts";

export class WordAligner {
  constructor(
    private readonly keys: Keys,
    private readonly claim: Claim,
    private readonly alignStories: (stories: Pair<Story>) => StoryEdit,
  ) {}

  passage(paragraphs: Pair<Paragraph[]>): Passage {
    if (!this.isSame(paragraphs)) return this.inDetail(paragraphs);
    const ending = this.ending(mapPair(paragraphs, ([only]) => markOf(only!)));
    return { kind: "passage", ...paragraphs, sentences: undefined, ending };
  }

  inDetail(paragraphs: Pair<Paragraph[]>): Passage & { sentences: TokenStep[][] } {
    const { keys } = this;
    const length = [...paragraphs.left, ...paragraphs.right].reduce(
      (sum, each) => sum + keys.ofBlock(each).length,
      0,
    );
    this.claim(BYTES_FOR.block + length * BYTES_FOR.character);
    const tokens = mapPair(paragraphs, (list) => concatenated(list.map(tokensOf)));
    const ending = this.ending(mapPair(tokens, (list) => list.pop()!));
    const sentences = bundle(mapPair(tokens, sentencesOf), {
      key: (sentence) => keys.normalized(keys.content(inlinesOf(sentence))).trim(),
      features: (sentence) => keys.features(keys.gist(inlinesOf(sentence))),
      mayPair: () => true,
      mayJoin: () => true,
    }).map((each) => this.words(mapPair(each, concatenated)));
    return {
      ...paragraphs,
      kind: "passage",
      sentences: withSpacesShifted(sentences).map(inStretches),
      ending,
    };
  }

  private isSame({ left: [left, ...moreLeft], right: [right, ...moreRight] }: Pair<Paragraph[]>): boolean {
    const { keys } = this;
    return (
      moreLeft.length + moreRight.length === 0 &&
      keys.ofBlock(left!) === keys.ofBlock(right!) &&
      left!.format.look.get("w:pStyle") === right!.format.look.get("w:pStyle") &&
      keys.formatting(left!.inlines) === keys.formatting(right!.inlines) &&
      storiesIn(left!).length === 0
    );
  }

  /** A mark that ends a section is another thing than one that does not. */
  private ending({ left, right }: Pair<Token>): TokenStep[] {
    return this.keys.ofToken(left) === this.keys.ofToken(right) ? [{ left, right }] : [{ left }, { right }];
  }

  private words(tokens: Pair<Token[]>): TokenStep[] {
    const { keys } = this;
    const apart = ({ left, right }: Pair<Token[]>): TokenStep[] => [
      ...left.map((token) => ({ left: token })),
      ...right.map((token) => ({ right: token })),
    ];
    const byShell = (rest: Pair<Token[]>): TokenStep[] =>
      this.matched(rest, (token) => (isSpace(token) ? token : keys.ofShell(token)), apart);
    return this.matched(tokens, (token) => keys.ofToken(token), byShell);
  }

  /** Pairs the tokens with equal keys, and leaves each stretch between them to `rest`. */
  private matched(
    tokens: Pair<Token[]>,
    keyOf: (token: Token) => unknown,
    rest: (tokens: Pair<Token[]>) => TokenStep[],
  ): TokenStep[] {
    const interner = new Interner<unknown>();
    const ids = mapPair(tokens, (list) => interner.sequence(list.map(keyOf)));
    const [leftEnd, rightEnd] = [ids.left.length, ids.right.length];
    const end = { leftStart: leftEnd, leftEnd, rightStart: rightEnd, rightEnd };
    const steps: TokenStep[] = [];
    let [left, right] = [0, 0];
    for (const change of [...joinedOverSpaces(diff(ids.left, ids.right).changes, tokens.left), end]) {
      while (left < change.leftStart)
        steps.push(this.pair({ left: tokens.left[left++]!, right: tokens.right[right++]! }));
      if (!isEmpty(change)) for (const step of rest(unitsIn(tokens, change))) steps.push(step);
      [left, right] = [change.leftEnd, change.rightEnd];
    }
    return steps;
  }

  private pair(tokens: Pair<Token>): TokenStep {
    if (tokens.left.kind !== "whole") return tokens;
    const { left, right } = mapPair(tokens, wholeOf);
    if (isGroup(left) && isGroup(right))
      return {
        ...tokens,
        inner: this.words(
          mapPair({ left, right }, ({ children }, side) => tokensIn(children, tokens[side].paragraph)),
        ),
      };
    if (left.kind !== "item" || right.kind !== "item") return tokens;
    return {
      ...tokens,
      stories: left.stories.map((story, index) =>
        this.alignStories({ left: story, right: right.stories[index]! }),
      ),
    };
  }
}

/** `[one] [two]` reads better as `[one two]`. */
function joinedOverSpaces(changes: readonly Change[], left: readonly Token[]): Change[] {
  const joined: Change[] = [];
  for (const change of changes) {
    const last = joined.at(-1);
    const isNear = last?.leftEnd === change.leftStart - 1 && left[last.leftEnd]!.text === " ";
    if (isNear && (typeOf(last) === "changed" || typeOf(change) === "changed"))
      Object.assign(last, { leftEnd: change.leftEnd, rightEnd: change.rightEnd });
    else joined.push({ ...change });
  }
  return joined;
}
