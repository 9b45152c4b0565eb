import { type LabelValues, register } from "./registry";

/** The labels' values, which a metric without labels does not take. */
type With<Label extends string> = [Label] extends [never] ? [] : [labels: Readonly<Record<Label, LabelValues[string]>>];

interface MetricOptions<Label extends string> {
  readonly help: string;
  /** Each combination of their values is kept for good, so use none that callers can vary freely. */
  readonly labels?: readonly Label[];
}

/** A metric that only grows, made by `counter`. */
export interface Counter<Label extends string = never> {
  add(amount: number, ...labels: With<Label>): void;
}

/** A metric that rises and falls, made by `gauge`. */
export interface Gauge<Label extends string = never> {
  set(value: number, ...labels: With<Label>): void;
  add(amount: number, ...labels: With<Label>): void;
}

/** A metric that counts values in buckets, made by `histogram`. */
export interface Histogram<Label extends string = never> {
  observe(value: number, ...labels: With<Label>): void;
}

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

/**
 * A total that only grows.
 * @example
 * const placed = counter("orders_placed_total", { help: "Orders placed.", labels: ["channel"] });
 * placed.add(1, { channel: "web" });
 */
export function counter<const Label extends string = never>(
  name: string,
  { help, labels = [] }: MetricOptions<Label>,
): Counter<Label> {
  const metric = register({ type: "counter", name, help, labels, buckets: [] });
  return {
    add(amount: number, values?: LabelValues) {
      if (!Number.isFinite(amount) || amount < 0) throw new RangeError(`The counter ${name} cannot grow by ${amount}`);
      metric.seriesOf(values).value += amount;
    },
  };
}

/**
 * A value that goes up and down. `collect`, if given, is called before each scrape to set it.
 * @example
 * gauge("outbox_messages", { help: "Messages not yet sent.", collect: (own) => own.set(outbox.size) });
 */
export function gauge<const Label extends string = never>(
  name: string,
  { help, labels = [], collect }: MetricOptions<Label> & { readonly collect?: (gauge: Gauge<Label>) => void },
): Gauge<Label> {
  const metric = register({ type: "gauge", name, help, labels, buckets: [] });
  const instrument: Gauge<Label> = {
    set(value: number, values?: LabelValues) {
      metric.seriesOf(values).value = value;
    },
    add(amount: number, values?: LabelValues) {
      metric.seriesOf(values).value += amount;
    },
  };
  if (collect) metric.refresh = () => collect(instrument);
  return instrument;
}

/**
 * Counts values by size. `buckets` are ascending upper bounds; the default suits seconds, from 0.001 to 30.
 * @example
 * const sizes = histogram("basket_items", { help: "Items in a basket.", buckets: [1, 5, 20] });
 * sizes.observe(3);
 */
export function histogram<const Label extends string = never>(
  name: string,
  { help, labels = [], buckets = SECONDS }: MetricOptions<Label> & { readonly buckets?: readonly number[] },
): Histogram<Label> {
  if (!buckets.every((bound, index) => Number.isFinite(bound) && bound > (buckets[index - 1] ?? -Infinity)))
    throw new RangeError(`The buckets of ${name} must be finite and ascending`);
  const metric = register({ type: "histogram", name, help, labels, buckets });
  return {
    observe(value: number, values?: LabelValues) {
      if (!Number.isFinite(value)) throw new RangeError(`The histogram ${name} cannot observe ${value}`);
      const series = metric.seriesOf(values);
      let index = 0;
      while (index < buckets.length && value > (buckets[index] as number)) index++;
      (series.counts[index] as number)++;
      series.value += value;
    },
  };
}
