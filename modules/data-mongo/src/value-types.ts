/**
 * An ObjectId as its 24 hexadecimal digits. It is stored as an ObjectId and is a string everywhere else,
 * so an entity that has one can be a REST model too.
 * @example
 * class Note { @DocumentId() id?: ObjectIdString }
 */
export type ObjectIdString = string & { readonly "~rxmicro.ObjectIdString"?: never };

/**
 * Fills a placeholder of a projection: 1 for `INCLUDE`, 0 for `EXCLUDE`.
 * @example
 * @Find({ projection: "{body: ?}" })
 * abstract list: (body: ProjectionType) => Promise<Note[]>;
 */
export type ProjectionType = "INCLUDE" | "EXCLUDE";
export const ProjectionType = { INCLUDE: "INCLUDE", EXCLUDE: "EXCLUDE" } as const;

/**
 * Fills a placeholder of a hint: 1 for `INCLUDE`, 0 for `EXCLUDE`.
 * @example
 * @Find({ hint: "{title: ?}" })
 * abstract list: (title: IndexUsage) => Promise<Note[]>;
 */
export type IndexUsage = "INCLUDE" | "EXCLUDE";
export const IndexUsage = { INCLUDE: "INCLUDE", EXCLUDE: "EXCLUDE" } as const;
