import type { Rounding } from "./rounding";

export class Directed implements Rounding {
  static readonly UP = new Directed(Math.ceil);
  static readonly DOWN = new Directed(Math.floor);
  static readonly LABEL = "directed";

  constructor(readonly round: (value: number) => number) {}
}

export const Legacy = { DOWN: { round: Math.trunc } };
