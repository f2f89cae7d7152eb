// Exact fractions, so that a threshold of 0.7 is met by 7 neighbours in 10 here as it is in Python.

/** @typedef {[bigint, bigint]} Fraction A numerator and a positive denominator. */

const LARGEST_DENOMINATOR = 10n ** 9n;

/** The fraction that a float from 0 to 1 stands for: 7/10 for 0.7 and for 0.1 * 7. @param {number} number @returns {Fraction} */
export function exact(number) {
  let [whole, denominator] = [number, 1n];
  while (!Number.isInteger(whole)) [whole, denominator] = [whole * 2, denominator * 2n];
  const simple = nearestSimple([BigInt(whole), denominator]);
  const isClose = Math.abs(toFloat(simple) - number) <= 1e-15 * Math.max(toFloat(simple), number);
  return isClose ? simple : [BigInt(whole), denominator];
}

/** The nearest fraction with a small denominator, from its continued fraction. @param {Fraction} fraction @returns {Fraction} */
function nearestSimple(fraction) {
  if (fraction[1] <= LARGEST_DENOMINATOR) return fraction;
  let [p0, q0, p1, q1, n, d] = [0n, 1n, 1n, 0n, ...fraction];
  while (q0 + (n / d) * q1 <= LARGEST_DENOMINATOR) {
    [p0, q0, p1, q1, n, d] = [p1, q1, p0 + (n / d) * p1, q0 + (n / d) * q1, d, n % d];
  }
  const steps = (LARGEST_DENOMINATOR - q0) / q1;
  return 2n * d * (q0 + steps * q1) <= fraction[1] ? [p1, q1] : [p0 + steps * p1, q0 + steps * q1];
}

/** The nearest float. @param {Fraction} fraction @returns {number} */
export function toFloat([numerator, denominator]) {
  if (numerator < 0n) return -toFloat([-numerator, denominator]);
  const shift = Math.max(0, 64 + denominator.toString(2).length - numerator.toString(2).length);
  const scaled = numerator << BigInt(shift);
  // A last bit for any remainder keeps what is just over a half from being rounded as a tie.
  return Number((scaled / denominator) | BigInt(scaled % denominator > 0n)) * 2 ** -64 * 2 ** (64 - shift);
}

/** A share of a total, with halves rounded to even. @param {number} share @param {number} total */
export function roundedShare(share, total) {
  const [numerator, denominator] = exact(share);
  const whole = (numerator * BigInt(total)) / denominator;
  const twiceRest = 2n * ((numerator * BigInt(total)) % denominator);
  return Number(whole) + Number(twiceRest + (whole % 2n) > denominator);
}

/** The least count that is at least a share of a total. @param {number} share @param {number} total */
export function ceilingShare(share, total) {
  const [numerator, denominator] = exact(share);
  return Number((numerator * BigInt(total) + denominator - 1n) / denominator);
}
