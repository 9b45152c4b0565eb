/** Base64 contents by path. The processor replaces this module when it bundles a service. */
export const embeddedResources: ReadonlyMap<string, string> | undefined = undefined;
