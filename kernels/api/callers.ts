// An operation fails long after the call that asked for it has returned, so its own stack shows no user code.
const callers = new WeakMap<object, Error>();

/** Remembers the current stack for the failure of this work. */
export function fromCaller<T>(work: Promise<T>): Promise<T> {
  const caller = new Error();
  return work.catch((error: unknown) => {
    if (error instanceof Error && !callers.has(error)) callers.set(error, caller);
    throw error;
  });
}

export function callerOf(error: Error): string | undefined {
  return callers.get(error)?.stack;
}
