// Scaling of decimals to whole ticks. A number means the shortest decimal that prints it, so 0.1 is one tenth.

/** How many decimal places `value` has: 2 for 1.25, 7 for 1e-7, 0 for 3e9. */
export function decimalPlaces(value: number): number {
  if (Number.isInteger(value)) return 0;
  const [mantissa, exponent] = value.toExponential().split("e");
  return (mantissa.split(".")[1]?.length ?? 0) - Number(exponent);
}

export function mostDecimalPlaces(values: Iterable<number>): number {
  let most = 0;
  for (const value of values)
    if (wholeAfterShift(value, most) === undefined) most = Math.max(most, decimalPlaces(value));
  return most;
}

/** The powers of ten that a double holds exactly, so that dividing by one gives the nearest double to the decimal. */
const EXACT_POWERS: number[] = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Most values are whole once shifted, which arithmetic can confirm much faster than a shift by text. */
function wholeAfterShift(value: number, places: number): number | undefined {
  const factor = EXACT_POWERS[places];
  const whole = Math.round(value * factor);
  return Math.abs(whole) < 1e15 && whole / factor === value ? whole : undefined;
}

/** `value` times ten to the `places`, without the error of a binary multiplication. */
export function shiftDecimal(value: number, places: number): number {
  if (places === 0) return value;
  if (places < 0 && -places < EXACT_POWERS.length && Number.isSafeInteger(value)) return value / EXACT_POWERS[-places];
  const whole = places > 0 ? wholeAfterShift(value, places) : undefined;
  if (whole !== undefined) return whole;
  const [mantissa, exponent] = value.toExponential().split("e");
  return Number(`${mantissa}e${Number(exponent) + places}`);
}

/** Drops the noise that binary arithmetic leaves in the last digits of a decimal: 0.1 + 0.2 becomes 0.3. */
export function dropNoise(value: number): number {
  return Number(value.toPrecision(15));
}

export function greatestCommonDivisor(left: number, right: number): number {
  return right === 0 ? left : greatestCommonDivisor(right, left % right);
}
