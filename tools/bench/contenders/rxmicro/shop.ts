import type { Int } from "@rxmicro/common";
import { PostgreSQLRepository, PrimaryKey, Select } from "@rxmicro/data-sql";
import { GET, POST } from "@rxmicro/rest";
import { RestClient } from "@rxmicro/rest-client";
import { MaxInt, MaxLength, MaxSize, MinDouble, MinInt } from "@rxmicro/validation";

export class Item {
  @MaxLength(32) sku!: string;
  @MinInt(1) @MaxInt(1000) quantity!: Int;
  @MinDouble(0) price!: number;
}

export class Order {
  @MaxLength(32) customer!: string;
  @MaxSize(10_000) items!: Item[];
}

export class Product {
  @PrimaryKey() id!: Int;
  name!: string;
  cents!: Int;
  available!: boolean;
}

@PostgreSQLRepository()
export abstract class Products {
  @Select("SELECT * FROM ${table} WHERE ${by-id-filter}")
  abstract find: (id: Int) => Promise<Product | undefined>;

  @Select("SELECT * FROM ${table} ORDER BY id LIMIT ?")
  abstract list: (limit: Int) => Promise<Product[]>;
}

@RestClient({ configNameSpace: "upstream" })
export abstract class Upstream {
  @GET("/")
  abstract greet: () => Promise<{ message: string }>;
}

export class Shop {
  constructor(
    private readonly products: Products,
    private readonly upstream: Upstream,
  ) {}

  @GET("/")
  hello() {
    return { message: "Hello World!" };
  }

  @POST("/orders")
  order({ customer, items }: Order) {
    let units = 0;
    for (const item of items) units += item.quantity;
    return { customer, lines: items.length, units };
  }

  @GET("/products/${id}")
  product(id: Int) {
    return this.products.find(id);
  }

  @GET("/products")
  list(limit: Int) {
    return this.products.list(limit);
  }

  @GET("/relay")
  relay() {
    return this.upstream.greet();
  }
}
