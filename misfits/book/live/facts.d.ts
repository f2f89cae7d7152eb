// What the scripts are told by Python. script.py writes this module from facts.py whenever it joins them.

export interface Field {
  kind: "choice" | "number" | "whole" | "firms";
  default: unknown;
  choices: string[];
  words: Record<string, string>;
  low: number;
  high: number;
  optional: boolean;
  allowed: string;
  about: string;
  label: string;
}

export const facts: {
  fields: Record<string, Field>;
  network_fields: string[];
  limits: Record<string, number>;
  cascade: { cutoff: number; window: number; slope: number };
  streams: Record<"seed" | "run", Record<string, number>>;
  edges: number[];
  heights: number[];
  lowest_truncated_return: number;
  max_size: number;
  default_networks: number;
  largest_seed: string;
  z_95: number;
};

/** The source of worker.js and all that it imports. */
export const workerSource: string;
