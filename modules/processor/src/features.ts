import type { Feature } from "./feature";
import { dataFeature } from "./features/data/feature";

export const FEATURES: readonly Feature[] = [dataFeature];
