// Node's module hooks, which run on a thread of their own: https://nodejs.org/api/module.html#customization-hooks
import { statSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { MessageChannel, type MessagePort } from "node:worker_threads";

export interface HookData {
  /** Takes a `SourceRequest` for each of the user's own modules. */
  port: MessagePort;
  /** Packages that stand for one of the kernel's own files, whatever is installed. */
  provided: Record<string, string>;
}

/** The answer is the module's JavaScript, or null if Node can load the file as it is. */
export interface SourceRequest {
  url: string;
  reply: MessagePort;
}

let data: HookData;

export const initialize: InitializeHook<HookData> = (given) => {
  data = given;
};

/** The user's own modules carry `?version=`, so that a new version loads them afresh. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  if (specifier.startsWith("assay-cell:")) {
    const [wanted, parentURL] = JSON.parse(specifier.slice("assay-cell:".length)) as [string, string];
    return resolve(wanted, { ...context, parentURL }, next);
  }
  const parent = context.parentURL;
  const version = parent && new URL(parent).searchParams.get("version");
  if (!version) return next(specifier, context);

  if (Object.hasOwn(data.provided, specifier)) return next(data.provided[specifier] ?? specifier, context);
  if (/^(\.\.?(\/|$)|\/|file:)/.test(specifier)) {
    const url = findFile(new URL(specifier, parent));
    url.searchParams.set("version", version);
    return next(url.href, context);
  }
  try {
    return await next(specifier, context);
  } catch (error) {
    // Assay's own dependencies, arquero among them, need no install beside a notebook.
    return Promise.resolve(next(specifier, { ...context, parentURL: import.meta.url })).catch(() => {
      throw error;
    });
  }
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith("file:") || !new URL(url).searchParams.has("version")) return next(url, context);
  const { port1, port2 } = new MessageChannel();
  data.port.postMessage({ url, reply: port2 } satisfies SourceRequest, [port2]);
  const source = await new Promise<string | null>((answer) => port1.once("message", answer));
  port1.close();
  return source === null ? next(url, context) : { format: "module", source, shortCircuit: true };
};

/** TypeScript lets an import leave the extension out, or say `.js` for a `.ts` file. */
function findFile(url: URL): URL {
  const { href } = url;
  const candidates = [
    href,
    href.replace(/\.(m?)js$/, ".$1ts"),
    `${href}.ts`,
    `${href}.js`,
    `${href}/index.ts`,
  ];
  const found = candidates.find((candidate) => {
    try {
      return statSync(fileURLToPath(candidate)).isFile();
    } catch {
      return false;
    }
  });
  return new URL(found ?? href);
}
