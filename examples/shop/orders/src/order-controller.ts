import type { Long } from "@rxmicro/common";
import { SimpleErrorResponse, Title } from "@rxmicro/documentation";
import { BaseUrlPath, GET, POST } from "@rxmicro/rest";
import { Guard, Principal, SetStatusCode } from "@rxmicro/rest-server";
import { BearerJwtGuard, type JwtPrincipal } from "@rxmicro/rest-server/jwt";
import type { Checkout } from "./checkout";
import type { NewOrder, Order } from "./order";
import type { ShopRepository } from "./shop-repository";

@Title("Orders")
@BaseUrlPath("/orders")
@Guard(BearerJwtGuard)
export class OrderController {
  constructor(
    private readonly checkout: Checkout,
    private readonly shop: ShopRepository,
  ) {}

  /** Places an order. After a 5xx or no answer, send it again with the same key: it is placed only once. */
  @POST("/")
  @SetStatusCode(201)
  @SimpleErrorResponse({ status: 402, description: "Your balance is too low." })
  @SimpleErrorResponse({ status: 409, description: "There is not enough in stock." })
  @SimpleErrorResponse({ status: 422, description: "The product is unknown, or the key belongs to another order." })
  place(@Principal() caller: JwtPrincipal, order: NewOrder): Promise<Order> {
    return this.checkout.place(caller.subject, order);
  }

  /** Finds one of your orders. */
  @GET("/${id}")
  find(@Principal() caller: JwtPrincipal, id: Long): Promise<Order | undefined> {
    return this.shop.find(caller.subject, id);
  }
}
