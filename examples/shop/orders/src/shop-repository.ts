import type { Decimal, Int, Long } from "@rxmicro/common";
import type { RepeatParameter } from "@rxmicro/data";
import { Insert, PostgreSQLRepository, Select, Update } from "@rxmicro/data-sql";
import type { Order } from "./order";

@PostgreSQLRepository()
export abstract class ShopRepository {
  @Select("SELECT * FROM ${table} WHERE customer = ? AND id = ?")
  abstract find: (customer: string, id: Long) => Promise<Order | undefined>;

  @Select("SELECT * FROM ${table} WHERE customer = ? AND idempotency_key = ?")
  abstract findByKey: (customer: string, key: string) => Promise<Order | undefined>;

  /** Gives nothing if the customer already has an order with this key. */
  @Insert("INSERT INTO ${table}(${inserted-columns}) VALUES(${values}) ON CONFLICT DO NOTHING RETURNING *")
  abstract insertOnce: (order: Omit<Order, "id" | "placedAt">) => Promise<Order | undefined>;

  @Update("UPDATE product SET stock = stock - ? WHERE stock >= ? AND sku = ?")
  abstract takeStock: (quantity: RepeatParameter<Int, 2>, sku: string) => Promise<boolean>;

  @Update("UPDATE account SET balance = balance - ? WHERE balance >= ? AND customer = ?")
  abstract charge: (amount: RepeatParameter<Decimal, 2>, customer: string) => Promise<boolean>;
}
