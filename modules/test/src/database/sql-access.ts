// Typed by hand, for the reason given in `optional-modules.ts`.
import { load } from "./optional-modules";

export type Query = <Row = Record<string, unknown>>(text: string, values?: readonly unknown[]) => Promise<Row[]>;

export interface TestConnection {
  atomically<T>(work: (query: Query) => Promise<T>): Promise<T>;
  beginRollback(level: string | undefined): Promise<() => Promise<void>>;
  close(): Promise<void>;
}

export interface SqlAccess {
  TestConnection: new (namespace: string) => TestConnection;
  databaseOf(namespace: string): string;
  replaceBackend(namespace: string, backend: object): Promise<() => Promise<void>>;
  mockRows(statement: string, rows: readonly object[], count?: number): unknown;
  comparable(value: unknown): unknown;
}

export function loadSqlAccess(purpose: string): Promise<SqlAccess> {
  return load("@rxmicro/data-sql", "/internal/test-access", purpose);
}
