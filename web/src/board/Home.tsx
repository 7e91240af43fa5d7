import { useEffect, useState } from "preact/hooks";
import { counted } from "../ui/words";
import { ask, get, send } from "./api";
import { Fault, moment } from "./forms";
import { link, useLoad, useTask, useTitle } from "./hooks";
import type { PlantInfo } from "./types";

/** The plants. The server's bare address goes straight on, where there is no choice to make. */
export function Home({ opensOnlyPlant }: { opensOnlyPlant: boolean }) {
  const [version, setVersion] = useState(0);
  const { value: plants, fault } = useLoad(version, () => get<PlantInfo[]>("plants"));
  const task = useTask();
  useTitle("Plants");
  const only = plants?.length === 1 ? plants[0]?.scenarios[0] : undefined;
  const onward = plants?.length === 0 ? link("new") : opensOnlyPlant && only ? link("scenario", only.id) : undefined;
  useEffect(() => {
    if (onward) location.replace(onward);
  }, [onward]);

  const change = (request: () => Promise<unknown>) => task.run(() => request().then(() => setVersion(version + 1)));
  const rename = (plant: PlantInfo) => {
    const name = prompt("The plant's name", plant.name);
    if (name) change(() => ask("PATCH", `plants/${plant.id}`, { body: { name } }));
  };
  const remove = (plant: PlantInfo) => {
    if (confirm(`Delete ${plant.name} and all its scenarios?`)) change(() => send("DELETE", `plants/${plant.id}`));
  };

  return (
    <main class="sheet narrow">
      <div class="spread">
        <h1>Plants</h1>
        <a class="button" href={link("new")}>
          New plant
        </a>
      </div>
      <Fault>{fault ?? task.fault}</Fault>
      <ul class="cards">
        {plants?.map(plant => (
          <li key={plant.id}>
            <h2>
              <a href={link("scenario", plant.scenarios[0]?.id ?? "")}>{plant.name}</a>
            </h2>
            <p class="quiet">
              {counted(plant.scenarios.length, "scenario")};{" "}
              {plant.published ? `published ${moment(plant.published.created)}` : "no plan is published"}
            </p>
            <p class="buttons">
              {plant.published && <a href={link("floor", plant.id)}>Work lists</a>}
              <button type="button" class="link" onClick={() => rename(plant)}>
                Rename
              </button>
              <button type="button" class="link" onClick={() => remove(plant)}>
                Delete
              </button>
            </p>
          </li>
        ))}
      </ul>
    </main>
  );
}
