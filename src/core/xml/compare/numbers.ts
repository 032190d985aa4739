// Decimal arithmetic for --numeric-tolerance. In binary floating point, 1.1 - 1.0 is more than 0.1,
// and two 20-digit identifiers are the same number.

const DECIMAL = /^\s*([+-]?)(?=\.?\d)(\d{0,400})(?:\.(\d{0,400}))?(?:e([+-]?\d{1,3}))?\s*$/i;

/** `digits` times ten to the power of `exponent`. */
interface Decimal {
  digits: bigint;
  exponent: number;
}

export function isNumber(text: string): boolean {
  return DECIMAL.test(text);
}

export class Tolerance {
  private readonly limit: Decimal;

  constructor(readonly text: string) {
    this.limit = decimalOf(text)!;
  }

  allows(left: string, right: string): boolean {
    const a = decimalOf(left);
    const b = decimalOf(right);
    if (!a || !b) return false;
    const finest = Math.min(a.exponent, b.exponent, this.limit.exponent);
    const scaled = ({ digits, exponent }: Decimal): bigint => digits * 10n ** BigInt(exponent - finest);
    const distance = scaled(a) - scaled(b);
    return (distance < 0n ? -distance : distance) <= scaled(this.limit);
  }
}

function decimalOf(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign = "", whole = "", fraction = "", exponent = "0"] = match;
  return { digits: BigInt(sign + whole + fraction), exponent: Number(exponent) - fraction.length };
}
