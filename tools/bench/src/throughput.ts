import { connect, createMigratedDatabase, EmbeddedServer } from "@rxmicro/test/internal/database";
import { compilePeer, compileRxMicro, shopProject } from "./programs";
import { LOAD_CORE, megabytesOf, type Program, type RunningServer, startServer } from "./servers";
import { geometricMean, interleave, median, printTable, ratios, withSpread } from "./statistics";
import { postOf, rowsOf, SCHEMA, verify, type Workload } from "./workloads";
import { type Load, runWrk } from "./wrk";

export interface Plan {
  readonly rounds: number;
  readonly seconds: number;
  readonly workloads: readonly Workload[];
  readonly frameworks: readonly string[];
}

const WARM_UP_SECONDS = 2;
/** Two processes of one program differ by several percent for as long as they live, so no result rests on one. */
const ROUNDS_PER_PROCESS = 6;

/** Starts the database and the upstream service, and gives the environment that leads to them. */
async function startBackends(stack: AsyncDisposableStack): Promise<Record<string, string>> {
  const postgres = stack.adopt(await EmbeddedServer.start(), (server) => server.stop());
  const url = postgres.urlOf(await createMigratedDatabase(postgres, "/nonexistent"));
  await using connection = await connect(url);
  await connection.run(SCHEMA);
  const upstream = stack.use(await startServer(await compilePeer("bare-hello"), {}, LOAD_CORE));
  return { POSTGRE_SQL_CONNECTION_STRING: url, UPSTREAM_CONNECTION_STRING: upstream.url };
}

export async function benchThroughput({ rounds, seconds, workloads, frameworks }: Plan): Promise<void> {
  await using stack = new AsyncDisposableStack();
  const env = await startBackends(stack);
  const programs: Program[] = [await compileRxMicro(stack.use(shopProject()))];
  for (const name of ["bare", ...frameworks]) programs.push(await compilePeer(name));

  const names = programs.map(({ name }) => name);
  const shares = [["Workload", "bare, requests/s", ...names.toSpliced(1, 1), "rxmicro against the best framework"]];
  const cpuShares = [["Workload", "bare, requests per CPU second", ...names.toSpliced(1, 1)]];
  const latencies = [["Workload", ...names]];
  const againstBest: number[] = [];

  for (const workload of workloads) {
    console.error(`Measuring ${workload.name}`);
    const results = await measureAll(programs, env, workload, rounds, seconds);
    const [ours = [], bare = [], ...others] = results.map((loads) => loads.map((load) => load.perSecond));
    const best = others.reduce((a, b) => (median(b) > median(a) ? b : a));
    againstBest.push(median(ratios(ours, best)));
    const shareCells = (measure: keyof Load): string[] => {
      const series = results.map((loads) => loads.map((load) => load[measure]));
      const limit = series[1] ?? bare;
      return [
        workload.name,
        median(limit).toFixed(0),
        ...series.toSpliced(1, 1).map((each) => withSpread(ratios(each, limit))),
      ];
    };
    shares.push([...shareCells("perSecond"), `${withSpread(ratios(ours, best))} ${frameworks[others.indexOf(best)]}`]);
    cpuShares.push(shareCells("perCpuSecond"));
    latencies.push([workload.name, ...results.map((loads) => median(loads.map((load) => load.p99Millis)).toFixed(1))]);
  }

  printTable("Throughput as a share of bare Bun: median (quartiles)", shares);
  console.log(`\nGeometric mean against the best framework: ${geometricMean(againstBest).toFixed(2)}`);
  printTable("The same, for each second of the server's processor time", cpuShares);
  printTable("p99 latency, ms", latencies);
}

/** Every workload gets fresh processes, so that none inherits another's heap or compiled code. */
async function measureAll(
  programs: readonly Program[],
  env: Record<string, string>,
  workload: Workload,
  rounds: number,
  seconds: number,
): Promise<Load[][]> {
  const results = programs.map((): Load[] => []);
  for (let left = rounds; left > 0; left -= ROUNDS_PER_PROCESS) {
    const batch = await measureBatch(programs, env, workload, Math.min(left, ROUNDS_PER_PROCESS), seconds);
    for (const [index, loads] of batch.entries()) results[index]?.push(...loads);
  }
  return results;
}

async function measureBatch(
  programs: readonly Program[],
  env: Record<string, string>,
  workload: Workload,
  rounds: number,
  seconds: number,
): Promise<Load[][]> {
  await using stack = new AsyncDisposableStack();
  const servers: RunningServer[] = [];
  for (const program of programs) {
    const server = stack.use(await startServer(program, env));
    await verify(server.url, workload).catch((error: Error) =>
      Promise.reject(new Error(`${program.name} ${error.message}`)),
    );
    await runWrk(server, workload, WARM_UP_SECONDS);
    servers.push(server);
  }
  return await interleave(servers, rounds, (server) => runWrk(server, workload, seconds));
}

/** Ten times the body or the rows: the time for a request, and the peak memory. */
export async function benchGrowth({ rounds, seconds }: Plan): Promise<void> {
  await using stack = new AsyncDisposableStack();
  const env = await startBackends(stack);
  const program = await compileRxMicro(stack.use(shopProject()));
  const rows = [["Ten times the", "Time", "Peak memory"]];
  for (const [title, ...sizes] of [
    ["body: 500 to 5,000 items", postOf(500), postOf(5000)],
    ["rows: 100 to 1,000", rowsOf(100), rowsOf(1000)],
  ] as const) {
    await using small = await startServer(program, env);
    await using large = await startServer(program, env);
    const pairs = [
      [small, sizes[0]],
      [large, sizes[1]],
    ] as const;
    for (const [server, workload] of pairs)
      await verify(server.url, workload).then(() => runWrk(server, workload, WARM_UP_SECONDS));
    const [few = [], many = []] = await interleave(
      pairs,
      rounds,
      async ([server, workload]) => (await runWrk(server, workload, seconds)).perSecond,
    );
    rows.push([
      title,
      withSpread(ratios(few, many)),
      (megabytesOf(large.pid, "VmHWM") / megabytesOf(small.pid, "VmHWM")).toFixed(2),
    ]);
  }
  printTable("Growth", rows);
}
