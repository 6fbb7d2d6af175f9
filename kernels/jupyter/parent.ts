/** A kernel whose client was killed would otherwise run for good. Jupyter's clients ask for this through the environment. */
export function exitWithParent(): void {
  const parent = process.ppid;
  if (process.env.JPY_PARENT_PID) setInterval(() => process.ppid === parent || process.exit(), 1000);
}
