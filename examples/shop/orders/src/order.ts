import type { Decimal, Int, Long } from "@rxmicro/common";
import { ColumnMappingStrategy } from "@rxmicro/data";
import { NotInsertable, PrimaryKey, Table } from "@rxmicro/data-sql";
import { Example } from "@rxmicro/documentation";
import { Header } from "@rxmicro/rest";
import { MaxInt, MaxLength, MinInt, Pattern } from "@rxmicro/validation";

export class NewOrder {
  /** Make one up for each order, and send the same one when you try again. */
  @Header("Idempotency-Key") @MaxLength(64) @Example("order-1") idempotencyKey!: string;
  @Pattern(/[a-z0-9-]{1,40}/) @Example("tea") sku!: string;
  @MinInt(1) @MaxInt(100) quantity: Int = 1;
}

@Table({ name: "orders" })
@ColumnMappingStrategy()
export class Order {
  @PrimaryKey() @Example(1) id!: Long;
  @Example("demo") customer!: string;
  @Example("order-1") idempotencyKey!: string;
  @Example("tea") sku!: string;
  @Example(2) quantity!: Int;
  @Example("9.00") total!: Decimal;
  @NotInsertable() placedAt!: Temporal.Instant;
}
