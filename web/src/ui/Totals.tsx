import type { View } from "../plan/view";

export function Totals({ totals }: Pick<View, "totals">) {
  return (
    <dl id="totals">
      {totals.map(([name, value, remark]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd class="figure">{value}</dd>
          <dd class="quiet">{remark}</dd>
        </div>
      ))}
    </dl>
  );
}
