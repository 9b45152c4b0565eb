import type { Config } from "./config";
import type { Entry } from "./sources/layer";

export interface DynamicEntry extends Entry {
  readonly origin: string;
}

/** What each `AsMapConfig` holds beyond its fields, in rising priority. No other config is listed. */
export const dynamicEntries: WeakMap<Config, DynamicEntry[]> = new WeakMap();
