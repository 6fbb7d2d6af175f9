import type { SourceColumn } from "../activity.js";
import type { Session } from "../session.js";

export interface ColumnSources {
  name: string;
  sources: SourceColumn[];
  /** Whether its values give away those of a column that is tagged as personal data. */
  personal: boolean;
}

export async function findSources(session: Session, query: string): Promise<ColumnSources[]> {
  return (await session.describe(query)).map(({ name }) => ({ name, sources: [], personal: false }));
}
