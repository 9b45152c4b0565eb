export * from "./decorators";
export { addReadinessCheck, type ReadinessCheck } from "./health/readiness";
export { type Counter, counter, type Gauge, gauge, type Histogram, histogram } from "./metrics/instruments";
export { MonitoringConfig } from "./monitoring-config";
