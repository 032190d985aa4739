const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
/** Beyond this, letters and Roman numerals would only grow longer. */
const LARGEST_SPELLED = 4000;

/** `number` as a list shows it. A format that is not known here is named, so that a change of it still shows. */
export function numeral(number: number, format: string): string {
  if (format === "none") return "";
  if (format === "decimal") return String(number);
  if (format === "decimalZero") return String(number).padStart(2, "0");
  const [, letterCase, system] = /^(upper|lower)(Letter|Roman)$/.exec(format) ?? [];
  if (!system || number < 1 || number > LARGEST_SPELLED) return `${number} (${format})`;
  const spelled = system === "Roman" ? roman(number) : letters(number);
  return letterCase === "upper" ? spelled.toUpperCase() : spelled;
}

/** After z come aa and bb. */
function letters(number: number): string {
  return String.fromCharCode(97 + ((number - 1) % 26)).repeat(Math.ceil(number / 26));
}

function roman(number: number): string {
  let rest = number;
  let spelled = "";
  for (const [digits, value] of ROMAN) {
    spelled += digits.repeat(Math.floor(rest / value));
    rest %= value;
  }
  return spelled;
}
