// The one place where text becomes part of a statement in DuckDB's own dialect.

export function nativeIdentifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function nativeString(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes("\0") ? `(${quoted.replaceAll("\0", "' || chr(0) || '")})` : quoted;
}

/** A path for a function that reads files, and would otherwise take `*`, `?` and `[` as a pattern. */
export function nativePath(path: string): string {
  return nativeString(escapeGlob(path));
}

export function escapeGlob(path: string): string {
  return path.replace(/[*?[]/g, "[$&]");
}
