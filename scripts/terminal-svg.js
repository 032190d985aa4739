// A terminal's screen, as `tmux capture-pane -e` prints it with 256 colours, as SVG.

const CELL = { width: 8.4, height: 18 };
const PADDING = 10;
const PLAIN = { ink: "#d8d8d8", paper: "#1c1c1c" };

/** xterm's colours from 16 on: a cube of six levels, then greys. */
function colorOf(number) {
  const level = (step) => (step === 0 ? 0 : 55 + 40 * step);
  const parts =
    number >= 232
      ? Array(3).fill(8 + 10 * (number - 232))
      : [36, 6, 1].map((place) => level(Math.floor((number - 16) / place) % 6));
  return `#${parts.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

const CHANGES = {
  1: { bold: true },
  3: { italic: true },
  7: { inverse: true },
  39: { ink: PLAIN.ink },
  49: { paper: PLAIN.paper },
};

function restyled(style, parameters) {
  const [code = 0, ...rest] = parameters;
  const isColor = code === 38 || code === 48;
  if (!isColor && code !== 0 && !CHANGES[code]) throw new Error(`the style ${code} is not known`);
  const next =
    code === 0
      ? PLAIN
      : { ...style, ...(isColor ? { [code === 38 ? "ink" : "paper"]: colorOf(rest[1]) } : CHANGES[code]) };
  const later = rest.slice(isColor ? 2 : 0);
  return later.length > 0 ? restyled(next, later) : next;
}

/** Stretches of one style. A style lasts from one line into the next. */
function* runsOf(capture) {
  let [style, row, column] = [PLAIN, 0, 0];
  // eslint-disable-next-line no-control-regex -- styles are escape sequences
  for (const [text, parameters] of capture.matchAll(/\x1b\[([\d;]*)m|\n|[│┃]|[^\x1b\n│┃]+/g)) {
    if (parameters !== undefined) style = restyled(style, parameters.split(";").map(Number));
    else if (text === "\n") [row, column] = [row + 1, 0];
    else {
      yield { ...style, ...(style.inverse && { ink: style.paper, paper: style.ink }), text, row, column };
      column += text.length;
    }
  }
}

const round = (number) => Math.round(number * 10) / 10;
const xOf = (column) => round(PADDING + column * CELL.width);
const yOf = (row) => PADDING + row * CELL.height;
const box = (x, row, width, fill) =>
  `<rect x="${round(x)}" y="${yOf(row)}" width="${round(width)}" height="${CELL.height}" fill="${fill}"/>`;

/** Text is stretched to its cells, so that the columns hold in any font. Lines are drawn, so that they join. */
function inkOf({ text, row, column, ink, bold, italic }) {
  const thickness = { "│": 1, "┃": 3 }[text];
  if (thickness) return box(xOf(column + 0.5) - thickness / 2, row, thickness, ink);
  const words = text.trim();
  if (words === "") return "";
  const escaped = words.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`).replaceAll(" ", "\xa0");
  const font = (bold ? ' font-weight="bold"' : "") + (italic ? ' font-style="italic"' : "");
  return `<text x="${xOf(column + text.search(/\S/))}" y="${yOf(row) + 13}" textLength="${round(words.length * CELL.width)}" fill="${ink}"${font}>${escaped}</text>`;
}

export function svgOf(capture, columns, title) {
  const runs = [...runsOf(capture)];
  const [width, height] = [xOf(columns) + PADDING, yOf(runs.at(-1).row + 1) + PADDING];
  const papers = runs
    .filter(({ paper }) => paper !== PLAIN.paper)
    .map(({ column, row, text, paper }) => box(xOf(column), row, text.length * CELL.width, paper));
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace" font-size="14">
<title>${title}</title>
<rect width="100%" height="100%" rx="6" fill="${PLAIN.paper}"/>
<g shape-rendering="crispEdges">${papers.join("")}</g>
${runs.map(inkOf).join("")}
</svg>
`;
}
