import { counted } from "../../ui/words";
import type { JsonObject, Preview, SheetView } from "../types";
import { inWords, withMeaning, withRole } from "./mapping";

interface Props {
  preview: Preview;
  sheet: SheetView;
  onChange: (mapping: JsonObject) => void;
}

function Choice(props: { label: string; value: string | null; keys: string[]; onPick: (key: string) => void }) {
  return (
    <select
      aria-label={props.label}
      class={props.value ? "chosen" : undefined}
      value={props.value ?? ""}
      onChange={event => props.onPick(event.currentTarget.value)}
    >
      <option value="">not used</option>
      {props.keys.map(key => (
        <option key={key} value={key}>
          {inWords(key)}
        </option>
      ))}
    </select>
  );
}

/** A sheet's first rows, with a choice of what it is and of what each column means. */
export function SheetCard({ preview, sheet, onChange }: Props) {
  const { mapping, sheets, roles } = preview;
  const meanings = roles.find(role => role.name === sheet.role)?.meanings;
  return (
    <li>
      <div class="buttons">
        <h3>{sheet.name}</h3>
        <Choice
          label={`What ${sheet.name} holds`}
          value={sheet.role}
          keys={roles.map(role => role.name)}
          onPick={role => onChange(withRole(mapping, sheets, sheet, role))}
        />
        <span class="quiet">{counted(sheet.rows, "row")}</span>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div class="scroll" tabIndex={0}>
        <table aria-label={sheet.name}>
          <thead>
            <tr>
              {sheet.columns.map((column, k) => (
                <th key={k}>
                  <div>{column.heading}</div>
                  {meanings && (
                    <Choice
                      label={`Meaning of ${column.heading} in ${sheet.name}`}
                      value={column.meaning}
                      keys={meanings}
                      onPick={meaning => onChange(withMeaning(mapping, sheets, sheet, column, meaning))}
                    />
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {sheet.columns[0]?.cells.map((_, row) => (
              <tr key={row}>
                {sheet.columns.map((column, k) => (
                  <td key={k} class={column.meaning ? undefined : "quiet"}>
                    {column.cells[row]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </li>
  );
}
