// A worksheet stores a date as a count of days. Only the cell's number format says that it is one.
// See ECMA-376 part 1, sections 18.8.30 (formats) and 18.17.4 (dates).

const builtIn: [first: number, last: number, code: string][] = [
  [14, 17, "yyyy-mm-dd"],
  [18, 21, "hh:mm:ss"],
  [22, 22, "yyyy-mm-dd hh:mm"],
  [27, 36, "yyyy-mm-dd"],
  [45, 45, "mm:ss"],
  [47, 47, "mm:ss"],
  [50, 58, "yyyy-mm-dd"],
];

export function builtInFormat(id: number): string {
  return builtIn.find(([first, last]) => id >= first && id <= last)?.[2] ?? "";
}

/** The function that turns a stored number with this format into the text that a clean file would hold. */
export function numberReader(format: string, from1904: boolean): (value: number) => string {
  if (/^0{2,}$/.test(format))
    return (value) =>
      Number.isInteger(value) && value >= 0 ? String(value).padStart(format.length, "0") : plain(value);
  const code = format.replace(/"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  const [hasDay, hasTime] = [/[dy]|mmm/i.test(code), /[hs]/i.test(code)];
  if (code.includes("[") || !(hasDay || hasTime)) return plain;

  return (serial) => {
    if (!(serial >= 0 && serial < 2_957_000)) return plain(serial);
    // Excel counts a 29 February 1900, which never was.
    const days = from1904 ? serial - 24_107 : serial - (serial < 61 ? 25_568 : 25_569);
    const text = new Date(Math.round(days * 86_400_000)).toISOString().replace(/(\.000)?Z$/, "");
    if (!hasDay && serial < 1) return text.slice(11);
    return hasTime || !Number.isInteger(serial) ? text : text.slice(0, 10);
  };
}

/** Excel shows 15 digits of a fraction. The rest is binary noise, as in 0.30000000000000004. */
function plain(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
}
