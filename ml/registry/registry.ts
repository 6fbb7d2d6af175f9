import { randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { AssayError, hasCode, messageOf } from "../../lakehouse/error.js";
import type { Model } from "../model.js";
import { parseGiven } from "../settings.js";
import { type Card, cardSchema, FORMAT, modelSchema, serialise } from "./format.js";

/** What a caller knows about a model that the model does not. */
export type Provenance = Pick<Card, "label" | "split" | "metrics" | "trained_on">;

export interface Registered {
  card: Card;
  model: Model;
}

const FULL_NAME = /^[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+){2}$/u;

/** Versions of models, in `<warehouse>/models/<catalog>.<schema>.<model>/<version>/`. A version never changes. */
export class Registry {
  private readonly root: string;

  constructor(warehouse: string) {
    this.root = join(warehouse, "models");
  }

  async register(name: string, model: Model, provenance: Provenance): Promise<Card> {
    if (!FULL_NAME.test(name)) {
      throw new AssayError(
        `"${name}" cannot name a model. Use catalog.schema.model, each of letters, digits, _ and -.`,
      );
    }
    name = name.toLowerCase();
    const { settings, threshold, features } = model;
    const inputs = features.map(({ name, kind }) => ({ name, kind }));
    const draft = join(this.root, name, `.draft-${randomUUID()}`);
    await mkdir(draft, { recursive: true });
    try {
      await writeFile(join(draft, "model.json"), serialise(model));
      for (let version = ((await this.versions(name)).at(-1) ?? 0) + 1; ; version++) {
        const card = {
          name,
          version,
          created: new Date().toISOString(),
          settings,
          threshold,
          inputs,
          ...provenance,
        };
        await writeFile(join(draft, "card.json"), serialise(card, 2));
        if (await this.publish(draft, card)) return card;
      }
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }

  private async names(): Promise<string[]> {
    const names = (await listFolder(this.root)).filter((name) => FULL_NAME.test(name)).sort();
    const versions = await Promise.all(names.map((name) => this.versions(name)));
    return names.filter((_, i) => versions[i]!.length > 0);
  }

  /** The one registered name that ends this way, so that the catalog and the schema may be left out. */
  private async resolve(given: string): Promise<string> {
    const names = await this.names();
    const [name, ...others] = names.filter((name) => `.${name}`.endsWith(`.${given.toLowerCase()}`));
    if (name === undefined) {
      const known =
        names.length > 0 ? `The models are ${names.join(", ")}.` : `None is registered in ${this.root}.`;
      throw new AssayError(`There is no model "${given}". ${known}`);
    }
    if (others.length > 0)
      throw new AssayError(`"${given}" could be ${[name, ...others].join(" or ")}. Give the full name.`);
    return name;
  }

  /** The card of each version, the oldest first. */
  async cards(given: string): Promise<Card[]> {
    const name = await this.resolve(given);
    return Promise.all(
      (await this.versions(name)).map((version) => this.read(name, version, "card.json", cardSchema)),
    );
  }

  /** The card of each model's latest version. */
  async latestCards(): Promise<Card[]> {
    const latest = async (name: string) =>
      this.read(name, (await this.versions(name)).at(-1)!, "card.json", cardSchema);
    return Promise.all((await this.names()).map(latest));
  }

  /** The latest version, unless one is given. */
  async load(given: string, version?: number): Promise<Registered> {
    const name = await this.resolve(given);
    const versions = await this.versions(name);
    version ??= versions.at(-1)!;
    if (!versions.includes(version))
      throw new AssayError(`${name} has no version ${version}. It has ${versions.join(", ")}.`);
    return {
      card: await this.read(name, version, "card.json", cardSchema),
      model: await this.read(name, version, "model.json", modelSchema),
    };
  }

  /** Where a version's card is, or will be. */
  cardFile(name: string, version: number): string {
    return join(this.root, name, String(version), "card.json");
  }

  private async versions(name: string): Promise<number[]> {
    const entries = await listFolder(join(this.root, name));
    return entries
      .filter((entry) => /^[1-9]\d*$/.test(entry))
      .map(Number)
      .sort((a, b) => a - b);
  }

  /** A rename is atomic, and fails onto a folder with files in it, so two writers never get the same version. */
  private async publish(draft: string, { name, version }: Card): Promise<boolean> {
    try {
      await rename(draft, join(this.root, name, String(version)));
      return true;
    } catch (error) {
      if ((await this.versions(name)).includes(version)) return false;
      throw error;
    }
  }

  private async read<T>(name: string, version: number, file: string, schema: z.ZodType<T>): Promise<T> {
    const path = join(this.root, name, String(version), file);
    let content: unknown;
    try {
      content = JSON.parse(await readFile(path, "utf8"));
    } catch (cause) {
      throw new AssayError(`${path} cannot be read: ${messageOf(cause)}`, { cause });
    }
    const { format } = parseGiven(z.object({ format: z.int() }), content, `${path} is damaged`);
    if (format > FORMAT)
      throw new AssayError(
        `${path} has format ${format}, and this release reads up to ${FORMAT}. Upgrade Assay.`,
      );
    return parseGiven(schema, content, `${path} is damaged`);
  }
}

async function listFolder(folder: string): Promise<string[]> {
  try {
    return await readdir(folder);
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR")) return [];
    throw error;
  }
}
