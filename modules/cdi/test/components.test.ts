import { expect, test } from "bun:test";
import { TestProject, typeCheckWithGenerated } from "@rxmicro/dev";

// No query runs, so no database is needed.
test("repositories, pools and Mongo clients are injected, and replaced by alternatives", async () => {
  using project = new TestProject({
    "src/parcels.ts": `import { PostgreSQLRepository, Select } from "@rxmicro/data-sql";
      export class Parcel { city!: string }
      export interface Parcels { all: () => Promise<Parcel[]> }
      @PostgreSQLRepository()
      export abstract class ParcelRepository implements Parcels {
        @Select("SELECT * FROM \${table}") abstract all: () => Promise<Parcel[]>;
      }`,
    "src/notes.ts": `import { Find, MongoRepository } from "@rxmicro/data-mongo";
      export class Note { title!: string }
      @MongoRepository({ collection: "notes" })
      export abstract class NoteRepository { @Find() abstract all: () => Promise<Note[]>; }`,
    "src/depot.ts": `import { Inject, Named } from "@rxmicro/cdi";
      import { getRepository } from "@rxmicro/data";
      import type { MongoClient } from "@rxmicro/data-mongo";
      import type { PostgreSQLConfig, PostgreSQLPool } from "@rxmicro/data-sql";
      import { NoteRepository } from "./notes";
      import type { Parcels } from "./parcels";
      export class Depot {
        @Inject() pool!: PostgreSQLPool;
        @Inject() @Named("reports") reports!: PostgreSQLPool;
        @Inject() @Named("reports") config!: PostgreSQLConfig;
        @Inject() mongo!: MongoClient;
        fetched = getRepository(NoteRepository);
        constructor(readonly parcels: Parcels, readonly notes: NoteRepository) {}
      }`,
    "test/depot.test.ts": `import { describe, expect, test } from "bun:test";
      import { getRepository } from "@rxmicro/data";
      import { getMongoClient, MongoClient } from "@rxmicro/data-mongo";
      import { getPool, type PostgreSQLPool } from "@rxmicro/data-sql";
      import { alternative, componentTest } from "@rxmicro/test";
      import { Depot } from "../src/depot";
      import { NoteRepository } from "../src/notes";
      import { ParcelRepository } from "../src/parcels";
      const config = { "postgre-sql.password": "a", "reports.password": "b", "reports.database": "sales" };
      describe("real", () => {
        const depot = componentTest(Depot, { config });
        test("each is the one that its getter gives", () => {
          const { parcels, notes, fetched, pool, reports, mongo, config } = depot.instance;
          expect(parcels).toBe(getRepository(ParcelRepository));
          expect(notes).toBe(fetched);
          expect(pool).toBe(getPool());
          expect(reports).toBe(getPool("reports"));
          expect(mongo).toBe(getMongoClient());
          expect(config.database).toBe("sales");
        });
      });
      describe("replaced", () => {
        const fakes: object[] = [{}, {}, {}, {}];
        const depot = componentTest(Depot, { config, alternatives: [
          alternative(ParcelRepository, fakes[0]!),
          alternative<NoteRepository>(fakes[1]!),
          alternative<PostgreSQLPool>(fakes[2]!, { name: "reports" }),
          alternative(MongoClient, fakes[3]!),
        ] });
        test("injection and the getters agree", () => {
          const { parcels, notes, pool, reports, mongo } = depot.instance;
          const fetched = [getRepository(ParcelRepository), getRepository(NoteRepository), getPool("reports"), getMongoClient()];
          expect([parcels, notes, reports, mongo, pool].map((each) => fakes.indexOf(each))).toEqual([0, 1, 2, 3, -1]);
          expect(fetched.map((each) => fakes.indexOf(each))).toEqual([0, 1, 2, 3]);
        });
      });`,
  });
  expect((await project.run(["test"])).stderr).toContain("2 pass\n 0 fail");
  expect(await typeCheckWithGenerated(project.root)).toBe("");
}, 120_000);
