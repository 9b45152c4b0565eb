import { EnableHttpHealthCheck, EnableMetrics } from "@rxmicro/monitoring";

// These apply to the whole service; nothing needs to import this file.
@EnableHttpHealthCheck("/health")
@EnableMetrics()
export class Monitoring {}
