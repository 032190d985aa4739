const FRAME = `
  :root {
    --paper: #fff; --ink: #1c2127; --faint: #5b6570; --rule: #d5dae0; --panel: #f4f6f8; --accent: #0b5cc4;
    --removed: #ffecea; --removed-word: #ffb9b3; --removed-ink: #b3231a;
    --added: #e3f8e6; --added-word: #9fe6ad; --added-ink: #14702e;
    --conflict: #fff4cf; --conflict-word: #f7d774; --conflict-ink: #7d5a00;
    --moved-from: #f6ebfd; --moved-to: #e0f3fa;
    --mono: ui-monospace, "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  }
  @media screen and (prefers-color-scheme: dark) {
    :root {
      color-scheme: dark;
      --paper: #14181d; --ink: #dde3ea; --faint: #97a1ac; --rule: #343c45; --panel: #1d232a; --accent: #72b1ff;
      --removed: #3a1e1f; --removed-word: #82302d; --removed-ink: #ff968d;
      --added: #17311f; --added-word: #226638; --added-ink: #7bdb92;
      --conflict: #3a3013; --conflict-word: #735a12; --conflict-ink: #ebc65c;
      --moved-from: #31213f; --moved-to: #15303c;
    }
  }
  * { box-sizing: border-box; }
  body { margin: 0; background: var(--paper); color: var(--ink); font: 14px/1.5 system-ui, sans-serif; }
  header {
    position: sticky; top: 0; z-index: 2; display: flex; flex-wrap: wrap; gap: 4px 24px;
    justify-content: space-between; align-items: center; padding: 8px 20px;
    background: var(--panel); border-bottom: 1px solid var(--rule);
  }
  header > div { flex: 1 1 20em; }
  h1 { margin: 0; font-size: 16px; overflow-wrap: anywhere; }
  header p { margin: 0; color: var(--faint); }
  nav { display: flex; gap: 12px; align-items: center; white-space: nowrap; }
  body:not(:has(.lines)) .for-lines { display: none; }
  button { padding: 3px 10px; font: inherit; color: inherit; background: var(--paper); border: 1px solid var(--rule); border-radius: 5px; }
  button, summary, label { cursor: pointer; }
  kbd, .aside, .id { color: var(--faint); }
  main { padding: 12px 20px 40px; }
  .note, .warning { margin: 8px 0; padding: 6px 12px; background: var(--panel); border-radius: 5px; overflow-wrap: anywhere; }
  .warning { background: var(--conflict); }
  .list { margin-bottom: 12px; }
  .list td { padding: 1px 14px 1px 0; font: 12.5px/1.5 var(--mono); vertical-align: top; white-space: pre-wrap; overflow-wrap: anywhere; }
  .list .id, .list .type { white-space: nowrap; }
  .id { text-align: right; }
  .changed { --tone: var(--accent); }
  .left-only { --tone: var(--removed-ink); }
  .right-only { --tone: var(--added-ink); }
  .moved, .conflict { --tone: var(--conflict-ink); }
  .type { color: var(--tone); }
  del, ins, mark { color: inherit; border-radius: 2px; text-decoration: none; }
  del { background: var(--removed-word); }
  ins { background: var(--added-word); }
  mark { background: var(--conflict-word); }
  .stop { scroll-margin-top: 90px; }
  .current { position: relative; outline: 2px solid var(--accent); }
`;

const LINES = `
  .lines { border: 1px solid var(--rule); border-radius: 5px; font: 12.5px/1.55 var(--mono); }
  .block, .lines > .titles { display: grid; grid-template-columns: repeat(var(--panes), minmax(0, 1fr)); }
  @media screen { .block { content-visibility: auto; contain-intrinsic-height: auto calc(var(--rows) * 1.55em); } }
  .lines > .titles > div { padding: 5px 10px; font-weight: bold; overflow-wrap: anywhere; }
  h3, .fold > summary { margin: 0; padding: 3px 10px; font: inherit; background: var(--panel); border-top: 1px solid var(--rule); overflow-wrap: anywhere; }
  h3 { color: var(--accent); }
  .fold > summary { color: var(--faint); }
  .line { display: flex; }
  .line > span { min-width: 0; padding-right: 8px; white-space: pre-wrap; overflow-wrap: anywhere; unicode-bidi: isolate; }
  .line::before, .line::after { flex: none; order: -1; font-family: var(--mono); color: var(--faint); white-space: pre; }
  .line::before { content: attr(data-number); width: calc((var(--digits) + 1) * 1ch); text-align: right; }
  .line::after { content: attr(data-sign); width: 3ch; text-align: center; }
  .line.base, .line.right { border-left: 1px solid var(--rule); }
  .prose { align-items: baseline; }
  .prose > span { padding-block: 2px; font: 11pt/1.45 system-ui, sans-serif; }
  .gap { background: var(--panel); }
  .line.removed { background: var(--removed); }
  .line.added { background: var(--added); }
  .line.conflict { background: var(--conflict); }
  .line.movedFrom { background: var(--moved-from); }
  .line.movedTo { background: var(--moved-to); }
  .line.frame { color: var(--faint); }
  body:not(:has(#inline:checked)) {
    &[data-pane="left"] .line:not(.left), &[data-pane="base"] .line:not(.base), &[data-pane="right"] .line:not(.right) { user-select: none; }
  }
  body:has(#inline:checked) {
    .block { grid-template-columns: minmax(0, 1fr); }
    .lines > .titles { display: flex; flex-wrap: wrap; }
    .titles > .left::before { content: "- "; }
    .titles > .right::before { content: "+ "; }
    .titles:has(> .base) > .left::before { content: "< "; }
    .titles:has(> .base) > .right::before { content: "> "; }
    .line::after { width: 4ch; }
    .line { border-left: 0; }
    .line.base { order: 1; }
    .line.right { order: 2; }
    .by-left .left, .by-both .left { order: 2; }
    .gap, .equal > .line:not(.left), .by-left .right, .by-both .right, .by-right .left { display: none; }
    .by-left .line::after { content: "<" attr(data-sign); }
    .by-right .line::after { content: ">" attr(data-sign); }
    .by-both .line::after { content: "=" attr(data-sign); }
    .block.conflict .left::after { content: "<!"; }
    .block.conflict .right::after { content: ">!"; }
  }
`;

const TREE = `
  .tree { border: 1px solid var(--rule); border-radius: 5px; }
  .entry { display: grid; grid-template-columns: 6ch minmax(40%, 1fr) repeat(2, minmax(0, calc(var(--figures, 0) * 7.7px))); gap: 0 12px; padding: 2px 10px 2px 0; align-items: baseline; }
  .entry:hover, .entry.titles { background: var(--panel); }
  .entry.titles .figures { font-weight: bold; color: inherit; }
  .name { padding-left: calc(var(--depth) * 20px + 34px); text-indent: -34px; overflow-wrap: anywhere; }
  .name .aside { margin-left: 6px; }
  .name b { font-weight: 500; color: var(--tone); white-space: pre-wrap; }
  .name::before { content: "  " attr(data-sign); display: inline-block; width: 34px; text-indent: 0; font: 12.5px var(--mono); color: var(--tone); white-space: pre; }
  summary > .name::before { content: "▸ " attr(data-sign); }
  [open] > summary > .name::before { content: "▾ " attr(data-sign); }
  .figures { font: 12.5px var(--mono); color: var(--faint); text-align: right; white-space: pre-wrap; overflow-wrap: anywhere; }
  .file { margin: 4px 10px 10px; }
  @media screen and (max-width: 640px) {
    header { position: static; }
    main { padding-inline: 6px; }
    .entry { grid-template-columns: 3ch 1fr 1fr; }
    .name { grid-column: 2 / -1; }
    .figures { grid-row: 2; grid-column: 2; }
    .figures + .figures { grid-column: 3; }
  }
`;

const GRIDS = `
  .name.wide { --depth: 0; grid-column: 2 / -1; }
  .grid { overflow-x: auto; }
  .grid table { width: max-content; border-collapse: collapse; font: 12.5px/1.55 var(--mono); }
  .grid th, .grid td { max-width: 60ch; padding: 2px 10px; border: 1px solid var(--rule); text-align: left; vertical-align: top; white-space: pre-wrap; overflow-wrap: break-word; }
  .grid th { background: var(--panel); }
  .grid .number, .grid .id { text-align: right; }
  .grid .key-column { font-weight: bold; }
  .grid .changed .equal-column { color: var(--faint); }
  .grid .left-only { background: var(--removed); }
  .grid .right-only { background: var(--added); }
  .grid del, .grid ins { display: block; min-height: 1.55em; margin: 0 -4px; padding: 0 4px; }
  .grid .current { outline-offset: -2px; }
  .grid del { text-decoration: line-through; }
`;

const PRINT = `
  @media print {
    * { print-color-adjust: exact; }
    header { position: static; padding: 0 0 8px; background: none; }
    main { padding: 8px 0; }
    nav, .list:not([open]) { display: none; }
    .lines { font-size: 8pt; }
    .grid { overflow: visible; }
    .grid table { width: auto; font-size: 7pt; }
    .grid th, .grid td { padding: 1px 5px; }
    .grid .equal-column { overflow-wrap: anywhere; }
    .entry { font-size: 9pt; grid-template-columns: 6ch minmax(40%, 1fr) repeat(2, minmax(0, calc(var(--figures, 0) * 4.4pt))); }
    .figures { font-size: 7pt; }
    .line, .entry, tr { break-inside: avoid; }
    h3, summary { break-after: avoid; }
    .current { outline: 0; }
    del { text-decoration: line-through; }
    ins { text-decoration: underline; }
    .tree details:not(.fold)::details-content { content-visibility: visible; }
  }
`;

export const STYLES = [FRAME, LINES, TREE, GRIDS, PRINT].join("").replace(/\n\s*/g, " ");
