import type { Clock } from "./clock";

export interface Discount {
  percent(): number;
}

export class EveningDiscount implements Discount {
  constructor(private readonly clock: Clock) {}

  percent() {
    return this.clock.now().hour >= 18 ? 20 : 0;
  }
}

export class MondayDiscount implements Discount {
  constructor(private readonly clock: Clock) {}

  percent() {
    return this.clock.now().dayOfWeek === 1 ? 10 : 0;
  }
}
