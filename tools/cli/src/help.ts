import type { Command } from "./command";

type Row = readonly [term: string, description: string];

const HELP: Row = ["-h, --help", "Show this help"];

function table(rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, description]) => `  ${term.padEnd(width)}  ${description}`).join("\n");
}

function optionRows({ options = {} }: Command): Row[] {
  return Object.entries(options).map(([name, { value, description }]) => [
    value ? `--${name} ${value}` : `--${name}`,
    description,
  ]);
}

export function usageOf(name: string, command: Command): string {
  const options = optionRows(command).map(([term]) => `[${term}]`);
  const passed = command.passesOn ? [`[${command.passesOn}]`] : [];
  return ["Usage: rxmicro", name, ...(command.operands ?? []), ...options, ...passed].join(" ");
}

export function commandHelp(name: string, command: Command): string {
  return `${usageOf(name, command)}

${command.summary}.
${command.details}

Options:
${table([...optionRows(command), HELP])}`;
}

export function generalHelp(commands: Readonly<Record<string, Command>>): string {
  return `Usage: rxmicro <command> [options]

Commands:
${table(Object.entries(commands).map(([name, { summary }]) => [name, summary]))}

Options:
${table([HELP, ["-v, --version", "Show the version"]])}

\`rxmicro <command> --help\` describes a command.`;
}
