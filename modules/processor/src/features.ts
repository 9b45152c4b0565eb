import type { Feature } from "./feature";

export const FEATURES: readonly Feature[] = [];
