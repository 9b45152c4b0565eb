import { EnableHttpHealthCheck, EnableMetrics } from "@rxmicro/monitoring";

@EnableHttpHealthCheck()
@EnableMetrics()
export class Monitoring {}
