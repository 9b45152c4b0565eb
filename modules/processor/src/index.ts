export { type PluginOptions, rxmicro } from "./plugin";
export { defineConfig, type ProjectConfig } from "./project/options";
