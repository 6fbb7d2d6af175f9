// Secrets are environment variables with one prefix, so every process can hide them without being told.
const PREFIX = "ASSAY_SECRET_";

export function secretVariable(scope: string, key: string): string {
  return `${PREFIX}${scope}_${key}`.toUpperCase().replace(/[^A-Z0-9_]/g, "_");
}

/** Replaces the secrets and tokens in every string of a JSON value. */
export type Redact = <T>(value: T) => T;

export function createRedact(env: NodeJS.ProcessEnv = process.env): Redact {
  const spellings = Object.entries(env)
    .flatMap(([name, secret]) => (name.startsWith(PREFIX) && secret ? spellingsOf(secret) : []))
    .sort((a, b) => b.length - a.length);

  function redact(value: unknown): unknown {
    if (typeof value === "string")
      return spellings.reduce((text, secret) => text.replaceAll(secret, "[REDACTED]"), hideTokens(value));
    if (Array.isArray(value)) return value.map(redact);
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [redact(key), redact(inner)]));
  }
  return redact as Redact;
}

/** A secret as it is, and as it looks once it is printed inside JSON or a URL. */
function spellingsOf(secret: string): string[] {
  return [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret)];
}

/** Hides the settings of a Spark Connect address that are credentials. */
function hideTokens(text: string): string {
  return text.replace(/(sc:\/\/[^\s"]*?;token=)[^;\s"]*/gi, "$1[REDACTED]");
}
