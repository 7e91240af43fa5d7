import { ShortList } from "../../ui/Attention";
import { money } from "../../ui/words";
import { ask, get, send } from "../api";
import { Fault, Field, Form, moment, type Values } from "../forms";
import { go, link, useLoad } from "../hooks";
import type { RevisionInfo, ScenarioInfo } from "../types";
import type { Scenario } from "./useScenario";

const costText = (cost: number | null) => (cost === null ? "no plan" : money(cost));

export function ScenariosPanel({ scenario }: { scenario: Scenario }) {
  const { info, plant, path, at, attempt } = scenario;
  const copy = async (values: Values) =>
    go("scenario", (await ask<ScenarioInfo>("POST", `${path}/copies?${at}`, { body: { name: values("name") } })).id);
  const rename = (id: string, old: string) => {
    const name = prompt("The scenario's name", old);
    if (name) attempt(() => send("PATCH", `scenarios/${id}`, { body: { name } }).then(scenario.refresh));
  };
  const remove = (id: string, name: string) => {
    if (confirm(`Delete the scenario ${name}?`))
      attempt(() => send("DELETE", `scenarios/${id}`).then(scenario.refresh));
  };
  return (
    <div>
      <ul class="cards" id="scenarios">
        {plant.scenarios.map(({ id, name, cost, revision }) => (
          <li key={id} aria-current={id === info.id}>
            <p class="spread">
              <a href={link("scenario", id)}>{name}</a>
              <span>{costText(cost)}</span>
            </p>
            {plant.published?.scenario === id && (
              <p class="quiet">
                Published {moment(plant.published.created)}
                {plant.published.revision < revision && ", and edited since"}
              </p>
            )}
            <p class="buttons">
              {id !== info.id && cost !== null && info.cost !== null && (
                <a href={link("compare", info.id, id)}>Compare</a>
              )}
              {plant.published?.scenario === id && plant.published.revision < revision && (
                <a href={link("compare", info.id, id, `${plant.published.revision}`)}>Compare with the published</a>
              )}
              <button type="button" class="link" onClick={() => rename(id, name)}>
                Rename
              </button>
              {id !== info.id && (
                <button type="button" class="link" onClick={() => remove(id, name)}>
                  Delete
                </button>
              )}
            </p>
          </li>
        ))}
      </ul>
      <Form actions={{ "Copy this scenario": copy }}>
        <Field label="The copy's name">
          <input name="name" required />
        </Field>
      </Form>
    </div>
  );
}

export function HistoryPanel({ scenario }: { scenario: Scenario }) {
  const { info, path, attempt } = scenario;
  const { value: revisions = [], fault } = useLoad(info.revision, () => get<RevisionInfo[]>(`${path}/revisions`));
  return (
    <div id="history">
      <Fault>{fault}</Fault>
      <ShortList items={revisions}>
        {({ revision, created, summary, cost }) => (
          <>
            <p class="spread">
              <span>{summary}</span>
              <span>{costText(cost)}</span>
            </p>
            <p class="spread quiet">
              <span>
                Revision {revision}, {moment(created)}
              </span>
              {revision !== info.revision && (
                <span class="buttons">
                  {cost !== null && <a href={link("compare", info.id, info.id, `${revision}`)}>Compare</a>}
                  <button
                    type="button"
                    class="link"
                    onClick={() => attempt(() => scenario.edit("POST", "restore", { revision }))}
                  >
                    Restore
                  </button>
                </span>
              )}
            </p>
          </>
        )}
      </ShortList>
    </div>
  );
}
