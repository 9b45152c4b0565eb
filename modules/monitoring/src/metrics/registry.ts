export type LabelValues = Readonly<Record<string, string | number | boolean>>;

export interface Definition {
  readonly type: "counter" | "gauge" | "histogram";
  readonly name: string;
  readonly help: string;
  readonly labels: readonly string[];
  /** A histogram's upper bounds, ascending. */
  readonly buckets: readonly number[];
}

/** The state of one combination of labels. */
export interface Series {
  /** Each as `name="value"`. */
  readonly labels: readonly string[];
  /** The value, or a histogram's sum. */
  value: number;
  /** How many observations fell in each bucket, and last, above them all. */
  readonly counts: number[];
}

const NAME = /^[a-zA-Z_][a-zA-Z0-9_]*$/;
const RESERVED_LABEL = /^(le|quantile|worker|__.*)$/;

const metrics = new Map<string, Metric>();

export class Metric {
  readonly series: Map<string, Series> = new Map();
  /** Brings the values up to date before a scrape. */
  refresh: (() => void) | undefined;

  constructor(readonly definition: Definition) {
    // Otherwise a rate would miss the first event.
    if (definition.labels.length === 0) this.seriesOf({});
  }

  seriesOf(values: LabelValues = {}): Series {
    const { name, labels, buckets } = this.definition;
    let key = "";
    for (const label of labels) {
      if (values[label] === undefined) throw new TypeError(`The metric ${name} needs a value for its label ${label}`);
      const text = String(values[label]);
      key += `${text.length}:${text}`;
    }
    return (
      this.series.get(key) ??
      this.series.getOrInsert(key, {
        labels: labels.map((label) => `${label}="${escapeText(String(values[label])).replaceAll('"', '\\"')}"`),
        value: 0,
        counts: Array(buckets.length + 1).fill(0),
      })
    );
  }
}

/** The same definition again gives the same metric, since a test may create a bean many times. */
export function register(definition: Definition): Metric {
  const { name, labels } = definition;
  const refuse = (problem: string): never => {
    throw new TypeError(`The metric ${JSON.stringify(name)} ${problem}`);
  };
  if (!NAME.test(name)) refuse("needs a name of letters, digits and underscores");
  for (const [index, label] of labels.entries()) {
    if (!NAME.test(label) || RESERVED_LABEL.test(label) || labels.indexOf(label) < index)
      refuse(`cannot have the label ${JSON.stringify(label)}: it is malformed, reserved or repeated`);
  }
  const taken = sampleNames(definition);
  for (const { definition: other } of metrics.values()) {
    if (sampleNames(other).some((each) => taken.includes(each)) && !Bun.deepEquals(other, definition))
      refuse(`clashes with the ${other.type} ${other.name}, which is defined differently`);
  }
  return metrics.getOrInsertComputed(name, () => new Metric(definition));
}

function sampleNames({ type, name }: Definition): string[] {
  return type === "histogram" ? [name, `${name}_bucket`, `${name}_sum`, `${name}_count`] : [name];
}

export function allMetrics(): Metric[] {
  return [...metrics.values()];
}

export function escapeText(text: string): string {
  return text.replaceAll("\\", "\\\\").replaceAll("\n", "\\n");
}
