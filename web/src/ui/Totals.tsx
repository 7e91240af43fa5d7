import type { View } from "../plan/view";

const grouped = (text: string) => text.replace(/(?<![.\d])\d{4,}/g, digits => BigInt(digits).toLocaleString("en"));

export function Totals({ totals }: Pick<View, "totals">) {
  return (
    <dl id="totals">
      {totals.map(([name, value, remark]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd class="figure">{name === "Cost" ? grouped(value) : value}</dd>
          <dd class="quiet" title={remark}>
            {name === "Cost" ? grouped(remark) : remark}
          </dd>
        </div>
      ))}
    </dl>
  );
}
