/** The first number in what a dispatcher typed, without an extension or a second number. */
export function dialable(typed: string): string | undefined {
  const number = /(?:\+?1[ .-]?)?(?:\(?\d{3}\)?[ ./-]{0,3})?\d{3}[ .-]?\d{4}(?!\d)/;
  const international = /^\+[2-9][\d ().-]{6,}/;
  const found = international.exec(typed) ?? /^\d{11,}$/.exec(typed) ?? number.exec(typed);
  return found?.[0].replace(/[^\d+]/g, "");
}
