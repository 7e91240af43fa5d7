export const count = (number: number) => number.toLocaleString("en");

export const counted = (number: number, what: string) => `${count(number)} ${what}${number === 1 ? "" : "s"}`;

/** To the cent, unless it is whole or smaller than one. */
export function money(amount: number): string {
  const digits = Number.isInteger(amount) ? 0 : 2;
  const most = Math.abs(amount) < 1 ? 6 : digits;
  return amount.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: most });
}

export const signedMoney = (amount: number) => `${amount < 0 ? "−" : "+"}${money(Math.abs(amount))}`;

export const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
