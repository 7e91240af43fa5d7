// Edits of a mapping, as docs/mapping.md describes it. Each returns a new one.

import type { Json, JsonObject, SheetView } from "../types";

const VERSION = 2;

const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const listOf = (value: Json | undefined): Json[] => (value == null ? [] : Array.isArray(value) ? value : [value]);

function edited(mapping: JsonObject | null, change: (copy: JsonObject) => void): JsonObject {
  const copy = structuredClone(mapping ?? { version: VERSION });
  change(copy);
  return copy;
}

function child(parent: JsonObject, key: string): JsonObject {
  if (!isObject(parent[key])) parent[key] = {};
  return parent[key] as JsonObject;
}

function merge(target: JsonObject, patch: JsonObject) {
  for (const [key, value] of Object.entries(patch)) {
    const own = target[key];
    if (isObject(value) && Array.isArray(own)) for (const entry of own.filter(isObject)) merge(entry, value);
    else if (isObject(value)) merge(child(target, key), value);
    else if (key === "reshape" || key === "ignore") target[key] = [...listOf(own), ...listOf(value)];
    else target[key] = value;
  }
}

export const withPatch = (mapping: JsonObject | null, patch: JsonObject) => edited(mapping, copy => merge(copy, patch));

export const withSetting = (mapping: JsonObject | null, key: string, value: string) =>
  edited(mapping, copy => Object.assign(copy, { [key]: value || undefined }));

// The entry that speaks of this sheet. Sheets of one role that shared an entry each get their own.
function entryOf(mapping: JsonObject, sheets: SheetView[], sheet: SheetView, role: string): JsonObject {
  const tables = child(mapping, "tables");
  const entries = listOf(tables[role]).filter(isObject);
  const namesIt = (entry: JsonObject, name: string) => entry.sheet === undefined || listOf(entry.sheet).includes(name);
  const [only] = entries;
  if (entries.length === 1 && only?.reshape && sheet.role === role) return only;
  const names = new Set([...sheets.filter(other => other.role === role), sheet].map(other => other.name));
  const own = [...names].map(name => ({
    ...structuredClone(entries.find(entry => namesIt(entry, name))),
    sheet: name,
  }));
  tables[role] = own.length === 1 ? own[0] : own;
  return own.find(entry => entry.sheet === sheet.name) as JsonObject;
}

/** With no role, the sheet is ignored. */
export function withRole(mapping: JsonObject | null, sheets: SheetView[], sheet: SheetView, role: string) {
  return edited(mapping, copy => {
    const ignored = [...listOf(copy.ignore).filter(name => name !== sheet.name), ...(role ? [] : [sheet.name])];
    copy.ignore = ignored.length > 0 ? ignored : undefined;
    if (sheet.role) {
      const tables = child(copy, "tables");
      const entry = entryOf(copy, sheets, sheet, sheet.role);
      const rest = listOf(tables[sheet.role]).filter(other => other !== entry);
      tables[sheet.role] = rest.length > 1 ? rest : rest[0];
    }
    if (role) entryOf(copy, sheets, { ...sheet, role: null }, role);
  });
}

/** With no meaning, the column is ignored. A column that had this meaning loses it. */
export function withMeaning(
  mapping: JsonObject | null,
  sheets: SheetView[],
  sheet: SheetView,
  column: SheetView["columns"][number],
  meaning: string,
) {
  return edited(mapping, copy => {
    const entry = entryOf(copy, sheets, sheet, sheet.role ?? "");
    const columns = child(entry, "columns");
    const ignored = [
      ...listOf(entry.ignore).filter(name => name !== column.heading),
      ...(meaning ? [] : [column.heading]),
    ];
    entry.ignore = ignored.length > 0 ? ignored : undefined;
    if (column.meaning) columns[column.meaning] = null;
    if (meaning) columns[meaning] = column.heading;
  });
}

export const textOf = (mapping: JsonObject) => JSON.stringify(mapping, null, 2);

/** timePerUnit as "time per unit". */
export const inWords = (key: string) => key.replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`);
