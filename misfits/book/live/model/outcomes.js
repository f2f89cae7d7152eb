// What a curve of adoption amounts to, as in model/outcomes.py and results/intervals.py.

import { facts } from "../facts.js";

/** Counts are divided last, so that ties stay exact. A level that is never reached has the time NaN. @param {number[]} counts @param {number} firms */
export function measure(counts, firms) {
  const [t10, t50, t90] = [10, 50, 90].map((level) => {
    const period = counts.findIndex((count) => 100 * count >= level * firms);
    return period < 0 ? Number.NaN : period;
  });
  const final_adoption = counts[counts.length - 1] / firms;
  const max_slope = Math.max(...counts.slice(1).map((count, period) => count - counts[period])) / firms;
  return { final_adoption, t10, t50, t90, transition: t50 - t10, max_slope };
}

/** The three conditions of a cascade (equation 8). @param {number[]} counts @param {number} firms */
export function conditions(counts, firms) {
  const [{ final_adoption, transition, max_slope }, { cutoff, window, slope }] = [
    measure(counts, firms),
    facts.cascade,
  ];
  return { high: final_adoption >= cutoff, quick: transition <= window, steep: max_slope >= slope };
}

/** @param {number[]} counts @param {number} firms */
export function isCascade(counts, firms) {
  return Object.values(conditions(counts, firms)).every(Boolean);
}

/** A share of successes with Wilson's 95% interval. @param {number} successes @param {number} trials */
export function wilson(successes, trials) {
  const [share, z] = [successes / trials, facts.z_95];
  const centre = share + z ** 2 / (2 * trials);
  const half = z * Math.sqrt((share * (1 - share)) / trials + z ** 2 / (4 * trials ** 2));
  const scale = 1 + z ** 2 / trials;
  const low = Math.min(Math.max((centre - half) / scale, 0), share);
  return { successes, trials, share, low, high: Math.max(Math.min((centre + half) / scale, 1), share) };
}
