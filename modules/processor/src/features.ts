import type { Feature } from "./feature";
import { cdiFeature } from "./features/cdi/feature";
import { configFeature } from "./features/config/feature";
import { dataFeature } from "./features/data/feature";
import { documentationFeature } from "./features/documentation/feature";
import { guardsFeature } from "./features/guards/feature";
import { mongoFeature } from "./features/mongo/feature";
import { monitoringFeature } from "./features/monitoring/feature";
import { restFeature } from "./features/rest";
import { restClientFeature } from "./features/rest-client";
import { restServerFeature } from "./features/rest-server";
import { sqlFeature } from "./features/sql/feature";
import { validationFeature } from "./features/validation/feature";

export const FEATURES: readonly Feature[] = [
  validationFeature,
  restFeature,
  restServerFeature,
  guardsFeature,
  restClientFeature,
  configFeature,
  dataFeature,
  sqlFeature,
  mongoFeature,
  monitoringFeature,
  cdiFeature,
  documentationFeature,
];
