// The changes that can be made to the rows of a table. All their SQL is resolved.

export type Change = Write | Merge | Update | Delete | Optimize;

export interface Write {
  kind: "write";
  /** It gives exactly the target's columns. */
  query: string;
  mode: "append" | "overwrite";
  /** Limits an overwrite to the rows for which it holds. */
  replaceWhere?: string;
  /** Whether the query reads the table itself, so that another writer's rows could change its result. */
  readsTarget: boolean;
  /** Called with a query over the new files, before the commit. If it throws, they go. */
  audit?: (written: string) => Promise<void>;
  /** For the history, such as `WRITE`. */
  operation: string;
}

/** Expressions by the exact names of the columns that they are for. */
export type Assignments = Map<string, string>;

export interface Merge {
  kind: "merge";
  alias: string;
  source: string;
  sourceAlias: string;
  on: string;
  clauses: MergeClause[];
}

export interface MergeClause {
  when: "matched" | "not matched" | "not matched by source";
  condition?: string;
  /** What to update or insert. A clause without it deletes. */
  set?: Assignments;
}

export interface Update {
  kind: "update";
  alias: string;
  where: string;
  set: Assignments;
}

export interface Delete {
  kind: "delete";
  alias: string;
  where: string;
}

export interface Optimize {
  kind: "optimize";
  /** A condition on partition columns. */
  where?: string;
  zOrderBy: string[];
}

export interface Changed {
  /** The table's version afterwards. A change that touches no row may commit nothing. */
  version: number;
  inserted: number;
  updated: number;
  deleted: number;
}
