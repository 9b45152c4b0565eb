import type { Feature } from "./feature";
import { configFeature } from "./features/config/feature";
import { dataFeature } from "./features/data/feature";

export const FEATURES: readonly Feature[] = [configFeature, dataFeature];
