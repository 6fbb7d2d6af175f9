// Files in S3. They are downloaded to the warehouse's scratch folder, where either engine can read them.
import { createWriteStream } from "node:fs";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import {
  type _Object,
  CopyObjectCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  paginateListObjectsV2,
  S3Client,
} from "@aws-sdk/client-s3";
import picomatch from "picomatch";
import { AssayError, messageOf } from "../../error.js";
import { copyToFreeName } from "./move.js";
import { isData, isGlob, numbered, partitionsOf } from "./names.js";
import { isS3, type SourceFile, type Store } from "./store.js";

const PARALLEL_DOWNLOADS = 8;
const DOWNLOAD_ATTEMPTS = 3;

export class S3Store implements Store {
  private readonly client = connect();
  /** By name and ETag. */
  private readonly paths = new Map<string, string>();
  private readonly fetched = new Set<string>();

  constructor(private readonly scratchPath: (suffix: string) => string) {}

  async list(url: string, pattern = "*"): Promise<SourceFile[]> {
    const { Bucket, Key } = parse(url);
    const parts = Key.split("/");
    const globAt = parts.findIndex(isGlob);
    const root = parts
      .slice(0, globAt < 0 ? -1 : globAt)
      .map((part) => `${part}/`)
      .join("");
    const objects: _Object[] = [];
    await explained(url, async () => {
      const request = { Bucket, Prefix: globAt < 0 ? Key : root };
      for await (const page of paginateListObjectsV2({ client: await this.client }, request))
        objects.push(...(page.Contents ?? []));
    });

    const exact = Key.endsWith("/") ? undefined : objects.find((object) => object.Key === Key);
    if (exact) return [this.describe(Bucket, exact, Key.slice(Key.lastIndexOf("/") + 1))];
    const folder = globAt < 0 ? Key.replace(/([^/])$/, "$1/") : root;
    const rest = parts.slice(globAt).join("/").replace(/\/$/, "");
    const matches = picomatch(globAt < 0 ? `**/${pattern}` : [rest, `${rest}/**/${pattern}`], {
      nocase: true,
    });
    return objects.flatMap((object) => {
      const { Key: key = "" } = object;
      const relative = key.slice(folder.length);
      const isFile = key.startsWith(folder) && !key.endsWith("/") && !key.includes("\\");
      return isFile && isData(relative) && matches(relative) ? [this.describe(Bucket, object, relative)] : [];
    });
  }

  async fetch(files: SourceFile[]): Promise<void> {
    const queue = files.filter(({ path }) => !this.fetched.has(path));
    const work = async () => {
      for (let file = queue.shift(); file; file = queue.shift()) await this.download(file);
    };
    await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, work));
  }

  /** An object is replaced whole, and a download names the version that was listed. */
  isUnchanged(): Promise<boolean> {
    return Promise.resolve(true);
  }

  async archive(file: SourceFile, folder: string): Promise<void> {
    const client = await this.client;
    const source = parse(file.name);
    if ((await this.maybeEtag(file.name)) !== file.stamp) return;
    if (isS3(folder)) await this.copy(file, `${folder}/${file.relative}`);
    else {
      await this.fetch([file]);
      await copyToFreeName(file.path, join(folder, file.relative));
    }
    await client.send(new DeleteObjectCommand({ ...source, IfMatch: file.stamp }));
  }

  private describe(
    bucket: string,
    { Key = "", Size = 0, LastModified, ETag = "" }: _Object,
    relative: string,
  ): SourceFile {
    const name = `s3://${bucket}/${Key}`;
    const path = this.paths.get(name + ETag) ?? this.scratchPath(/(\.\w{1,8})?(\.gz)?$/.exec(Key)?.[0] ?? "");
    this.paths.set(name + ETag, path);
    const modifiedMs = LastModified?.getTime() ?? 0;
    return { path, name, relative, size: Size, modifiedMs, stamp: ETag, partitions: partitionsOf(relative) };
  }

  private download({ name, path, stamp }: SourceFile): Promise<void> {
    return explained(name, async () => {
      // The client retries a request, but not a body that breaks off.
      for (let attempt = 1; !this.fetched.has(path); attempt++) {
        const { Body } = await (
          await this.client
        ).send(new GetObjectCommand({ ...parse(name), IfMatch: stamp }));
        try {
          await pipeline(Body as Readable, createWriteStream(path));
          this.fetched.add(path);
        } catch (error) {
          if (attempt === DOWNLOAD_ATTEMPTS) throw error;
        }
      }
    });
  }

  private async copy({ name, stamp }: SourceFile, wanted: string): Promise<void> {
    for (let n = 1; ; n++) {
      const there = await this.maybeEtag(numbered(wanted, n));
      // A run that stopped before it deleted the original has made this copy.
      if (there === stamp) return;
      if (there !== undefined) continue;
      const CopySource = name.slice("s3://".length).split("/").map(encodeURIComponent).join("/");
      const request = {
        ...parse(numbered(wanted, n)),
        CopySource,
        CopySourceIfMatch: stamp,
        IfNoneMatch: "*",
      };
      await (await this.client).send(new CopyObjectCommand(request));
      return;
    }
  }

  private async maybeEtag(url: string): Promise<string | undefined> {
    try {
      return (await (await this.client).send(new HeadObjectCommand(parse(url)))).ETag;
    } catch (error) {
      if (error instanceof Error && error.name === "NotFound") return undefined;
      throw error;
    }
  }
}

/** Credentials, region, endpoint and retries come from AWS's own settings: the environment and `~/.aws`. */
async function connect(): Promise<S3Client> {
  // Its notice about the Node.js that future releases will need is for us, not for users.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const { AWS_ENDPOINT_URL_S3, AWS_ENDPOINT_URL } = process.env;
  const settings = {
    // Most stores that speak S3's protocol have no host name for each bucket.
    forcePathStyle: Boolean(AWS_ENDPOINT_URL_S3 ?? AWS_ENDPOINT_URL),
    followRegionRedirects: true,
    requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000 },
  };
  const region = await new S3Client(settings).config
    .region()
    .catch(() => process.env.AWS_DEFAULT_REGION ?? "us-east-1");
  return new S3Client({ ...settings, region });
}

function parse(url: string): { Bucket: string; Key: string } {
  const [, Bucket, Key = ""] = /^s3a?:\/\/([^/]+)\/?(.*)$/s.exec(url) ?? [];
  if (!Bucket) throw new AssayError(`${url} names no bucket. Write s3://bucket/folder.`);
  return { Bucket, Key };
}

const advice: Partial<Record<string, string>> = {
  CredentialsProviderError:
    "there are no AWS credentials. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE",
  NoSuchBucket: "there is no such bucket",
  PreconditionFailed: "it was replaced after it was listed. Try again",
};

async function explained(url: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (cause) {
    const reason =
      (cause instanceof Error ? advice[cause.name] : undefined) ?? messageOf(cause).replace(/\.$/, "");
    throw new AssayError(`Cannot read ${url}: ${reason}.`, { cause });
  }
}
