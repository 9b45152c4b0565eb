import type { Decimal, Int } from "@rxmicro/common";
import { Insert, PostgreSQLRepository, PrimaryKey, Select, transaction, Update } from "@rxmicro/data-sql";
import { GET, POST } from "@rxmicro/rest";

export class Branch {
  @PrimaryKey() id!: Int;
  city!: string;
  budget?: Decimal;
}

@PostgreSQLRepository()
export abstract class Branches {
  @Select("SELECT * FROM ${table} WHERE id = ?")
  abstract find: (id: Int) => Promise<Branch | undefined>;

  @Select("SELECT * FROM ${table} ORDER BY id")
  abstract all: () => AsyncIterable<Branch>;

  @Select('SELECT created FROM "order" WHERE created < ?')
  abstract times: (before: Temporal.Instant) => Promise<Temporal.Instant[]>;

  @Insert()
  abstract add: (branch: Pick<Branch, "city">) => Promise<Branch>;

  @Update("UPDATE branch SET budget = ?")
  abstract fund: (budget: Decimal) => Promise<number>;

  @Insert('INSERT INTO "order" (branch_id) VALUES (?)')
  abstract order: (branch: Int) => Promise<void>;
}

export class BranchController {
  constructor(private readonly branches: Branches) {}

  @GET("/${id}")
  find(id: Int) {
    return this.branches.find(id);
  }

  @POST("/")
  open(branch: Pick<Branch, "city">) {
    return transaction(() => this.branches.add(branch));
  }
}
