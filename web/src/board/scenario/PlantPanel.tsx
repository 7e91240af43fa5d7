import { useState } from "preact/hooks";
import { money } from "../../ui/words";
import { get } from "../api";
import { Form, Grid } from "../forms";
import { link } from "../hooks";
import type { Scenario } from "./useScenario";

interface Explained {
  bottlenecks: { machine: string; saving: number; job: string; step: string }[] | null;
  caveat: string;
}

/** The machines' loads, what time on them is worth, and what the tables were taken to say. */
export function PlantPanel({ scenario }: { scenario: Scenario }) {
  const { plan, info, path, at } = scenario;
  const [explained, setExplained] = useState<Explained>();
  const { headings = [], rows = [] } = plan.table("Machines") ?? {};
  const load = headings.indexOf("Load (%)");
  const loads = rows.flatMap(row => (typeof row[load] === "number" ? [{ name: row[0], share: row[load] }] : []));
  const unit = plan.axis.isDated ? "hour" : "unit";
  return (
    <div>
      <details open>
        <summary>Load of the machines</summary>
        <Grid
          label="Load of the machines"
          rows={[
            ["Machine", "Share of its open hours"],
            ...loads
              .sort((a, b) => b.share - a.share)
              .map(({ name, share }) => [
                name,
                <>
                  <meter min={0} max={100} value={share} aria-label={`Load of ${name}`} /> {share}%
                </>,
              ]),
          ]}
        />
      </details>
      <details id="bottlenecks">
        <summary>Bottlenecks</summary>
        <Form
          actions={{ "Price the bottlenecks": async () => setExplained(await get(`${path}/explanation?${at}`)) }}
          isDisabled={info.cost === null}
        />
        {explained?.bottlenecks && (
          <Grid
            label="Bottlenecks"
            rows={[
              ["Machine", `Saving per ${unit}`, "If gained on"],
              ...explained.bottlenecks.map(one => [one.machine, money(one.saving), `${one.job} step ${one.step}`]),
            ]}
          />
        )}
        <p class="quiet">{explained?.caveat}</p>
      </details>
      <details>
        <summary>Read and assumed</summary>
        <ul>
          {plan.view.notes?.map(note => (
            <li key={note}>{note}</li>
          ))}
        </ul>
        <a href={link("tables", info.id)}>Change the tables or their mapping</a>
      </details>
    </div>
  );
}
