// Where the job's files are: at the paths that the user gave, or in the schema's volumes.
import { dbutils } from "assay";

/** The landing folder that the job's trigger watches, unless the user names another. */
const WATCHED = "/Volumes/banking/card_risk/landing";

function inVolume(path: string): string {
  return `/Volumes/${dbutils.widgets.get("catalog")}/${dbutils.widgets.get("schema")}/${path}`;
}

export function findPlaces() {
  const [landing, archive, cardholders] = ["landing", "archive", "cardholders"].map((name) => {
    const path = dbutils.widgets.getPath(name);
    // A run in another schema has a landing folder of its own.
    return path === "" || path === WATCHED ? undefined : path;
  });
  return {
    landing: landing ?? inVolume("landing"),
    archive: archive ?? inVolume("archive"),
    cardholders: cardholders ?? inVolume("reference/cardholders.csv"),
    given: {
      landing: landing !== undefined,
      archive: archive !== undefined,
      cardholders: cardholders !== undefined,
    },
  };
}

/** The columns of the cardholders that are masked on display. */
export const personal = {
  card_number: "personal",
  customer_name: "personal",
  email: "personal",
  phone_number: "personal",
};
