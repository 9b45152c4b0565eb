export interface Rounding {
  round(value: number): number;
}

export const NEAREST: Rounding = { round: Math.round };
