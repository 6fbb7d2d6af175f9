import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { type Command, InvalidArgumentError } from "commander";
import { Registry } from "../../ml/registry/registry.js";
import { LOOPBACK, serveModel } from "../../ml/serving/server.js";
import { formatModel, formatModels, formatServing } from "../terminal/models.js";
import { withInterrupts } from "./interrupts.js";
import { type GlobalOptions, outputOf, parseCount, printJson } from "./options.js";
import { openWorkspace } from "./workspace.js";

interface ServeOptions {
  modelVersion?: number;
  port: number;
  maxBody: number;
}

/** A larger body could not be held as one string. */
const MAX_BODY_MIB = 256;

export function define(command: Command): void {
  command
    .description("Lists the registered models, or shows the versions of one.")
    .argument("[name]", "a model, by as much of its name as is unique")
    .action((name: string | undefined) => show(command, name));

  const serving = command
    .command("serve")
    .summary("serve a model over HTTP")
    .description(`Answers MLflow's /invocations and /ping on ${LOOPBACK}, until Ctrl-C.`)
    .argument("<name>", "a model, by as much of its name as is unique")
    .option("--model-version <number>", "the version to serve (default: the latest)", parseCount)
    .option("-p, --port <number>", "the port; 0 takes any free one", between(0, 65_535), 5001)
    .option("--max-body <MiB>", "the largest request to accept", between(1, MAX_BODY_MIB), 16)
    .action((name: string) => serve(serving, name));
}

async function show(command: Command, name: string | undefined): Promise<void> {
  const options = command.optsWithGlobals<GlobalOptions>();
  const isJson = outputOf(options, ["text", "json"]) === "json";
  const registry = new Registry((await openWorkspace(options)).warehouse);
  const cards = name === undefined ? await registry.latestCards() : await registry.cards(name);
  if (isJson) printJson(cards);
  else console.log(name === undefined ? formatModels(cards) : formatModel(cards));
}

async function serve(command: Command, name: string): Promise<void> {
  const options = command.optsWithGlobals<GlobalOptions & ServeOptions>();
  const isJson = outputOf(options, ["text", "json"]) === "json";
  const registry = new Registry((await openWorkspace(options)).warehouse);
  const { card, model } = await registry.load(name, options.modelVersion);
  await withInterrupts(async (signal) => {
    const stopped = once(signal, "abort");
    const server = await serveModel(model, { port: options.port, maxBodyBytes: options.maxBody * 2 ** 20 });
    const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
    console.log(
      isJson
        ? JSON.stringify({ name: card.name, version: card.version, url })
        : formatServing(card, model, url),
    );
    await stopped;
    server.close().closeAllConnections();
  });
}

function between(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}
