import type { MongoClient } from "mongodb";

export interface PoolUse {
  open: number;
  used: number;
  waiting: number;
}

/** The driver shows its pools only through events. This keeps the totals over all of a client's servers. */
export function watchPools(client: MongoClient): PoolUse {
  const use: PoolUse = { open: 0, used: 0, waiting: 0 };
  client
    .on("connectionCreated", () => use.open++)
    .on("connectionClosed", () => use.open--)
    .on("connectionCheckOutStarted", () => use.waiting++)
    .on("connectionCheckOutFailed", () => use.waiting--)
    .on("connectionCheckedOut", () => {
      use.waiting--;
      use.used++;
    })
    .on("connectionCheckedIn", () => use.used--);
  return use;
}
