import { defineConfig } from "@rxmicro/processor";

export default defineConfig({ documentation: { serve: true } });
