export { currentRequestId, type RequestIdSupplier, withRequestId } from "./request-context";
export { readResource } from "./resources";
export { onShutdown, type ShutdownStage, shutdown } from "./shutdown";
