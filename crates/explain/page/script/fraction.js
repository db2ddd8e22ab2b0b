/** An exact number, always in lowest terms. */
export class Fraction {
  /**
   * @param {bigint | number} numerator
   * @param {bigint | number} denominator
   */
  constructor(numerator, denominator = 1n) {
    const top = BigInt(numerator);
    const bottom = BigInt(denominator);
    let [divisor, rest] = [top, bottom];
    while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
    if (divisor < 0n !== bottom < 0n) divisor = -divisor;
    this.numerator = top / divisor;
    this.denominator = bottom / divisor;
  }

  /** @param {string} text Such as "3" or "-1/4". */
  static parse(text) {
    const [top = "0", bottom = "1"] = text.split("/");
    return new Fraction(BigInt(top), BigInt(bottom));
  }

  /** @param {Fraction} other */
  plus(other) {
    const top = this.numerator * other.denominator + other.numerator * this.denominator;
    return new Fraction(top, this.denominator * other.denominator);
  }

  /** @param {Fraction} other */
  minus(other) {
    return this.plus(new Fraction(-other.numerator, other.denominator));
  }

  /** @param {Fraction} other */
  times(other) {
    return new Fraction(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  /** @param {Fraction} other */
  over(other) {
    return this.times(new Fraction(other.denominator, other.numerator));
  }

  /** @param {Fraction} other */
  equals(other) {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  /** @param {Fraction} other */
  exceeds(other) {
    return this.numerator * other.denominator > other.numerator * this.denominator;
  }

  isWhole() {
    return this.denominator === 1n;
  }

  /** For drawing only. */
  toNumber() {
    const precision = 1_000_000;
    return Number((this.numerator * BigInt(precision)) / this.denominator) / precision;
  }

  toString() {
    const top = String(this.numerator).replace("-", "−");
    return this.isWhole() ? top : `${top}/${this.denominator}`;
  }
}

export const ZERO = new Fraction(0);
export const ONE = new Fraction(1);
