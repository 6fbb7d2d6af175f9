import { AssayError, table } from "assay";

export async function tableExists(name: string): Promise<boolean> {
  try {
    await table(name).columns();
    return true;
  } catch (error) {
    if (error instanceof AssayError && error.details.missingTable) return false;
    throw error;
  }
}
