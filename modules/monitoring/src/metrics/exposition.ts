import { getLogger } from "@rxmicro/logger";
import { allMetrics, type Definition, escapeText, type Metric, type Series } from "./registry";

export const CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

/** One process's lines for a metric, in Prometheus's text format. */
export interface Family {
  readonly name: string;
  readonly heading: string;
  readonly samples: readonly string[];
}

export function snapshot(worker: number | undefined): Family[] {
  const common = worker === undefined ? [] : [`worker="${worker}"`];
  return allMetrics()
    .filter(refreshed)
    .map(({ definition, series }) => {
      const { name, help, type } = definition;
      return {
        name,
        heading: `# HELP ${name} ${escapeText(help)}\n# TYPE ${name} ${type}`,
        samples: [...series.values()].flatMap((each) => samplesOf(definition, each, common)),
      };
    });
}

/** The format wants all the samples of a metric together, under one heading. */
export function exposition(snapshots: readonly Family[][]): string {
  const filled = snapshots.flat().filter(({ samples }) => samples.length > 0);
  const groups = [...Map.groupBy(filled, ({ name }) => name).values()];
  return `${groups.flatMap((group) => [group[0]?.heading, ...group.flatMap(({ samples }) => samples)]).join("\n")}\n`;
}

/** One faulty `collect` must not take the other metrics with it. */
function refreshed({ refresh, definition }: Metric): boolean {
  try {
    refresh?.();
    return true;
  } catch (error) {
    getLogger("rxmicro.monitoring").error(error, "The metric ? could not be collected", definition.name);
    return false;
  }
}

function samplesOf({ type, name, buckets }: Definition, series: Series, common: readonly string[]): string[] {
  const sample = (suffix: string, value: number, ...extra: string[]): string => {
    const labels = [...series.labels, ...common, ...extra];
    return `${name}${suffix}${labels.length > 0 ? `{${labels.join(",")}}` : ""} ${numberText(value)}`;
  };
  if (type !== "histogram") return [sample("", series.value)];
  let total = 0;
  const cumulative = series.counts.map((count, index) => {
    total += count;
    return sample("_bucket", total, `le="${numberText(buckets[index] ?? Infinity)}"`);
  });
  return [...cumulative, sample("_sum", series.value), sample("_count", total)];
}

function numberText(value: number): string {
  return value === Infinity ? "+Inf" : value === -Infinity ? "-Inf" : String(Number(value));
}
