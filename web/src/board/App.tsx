import { useEffect, useState } from "preact/hooks";
import { hasToken, NEEDS_TOKEN, saveToken } from "./api";
import { Compare } from "./Compare";
import { Floor } from "./Floor";
import { Fault, Field, Form } from "./forms";
import { Home } from "./Home";
import { Board } from "./scenario/Board";
import { Tables } from "./tables/Tables";

function route(): string[] {
  try {
    return location.hash.split("/").slice(1).map(decodeURIComponent);
  } catch {
    return [];
  }
}

function SignIn({ onDone }: { onDone: () => void }) {
  const enter = async (values: (name: string) => string) => {
    saveToken(values("token"));
    onDone();
  };
  return (
    <main class="sheet narrow">
      <h1>Punctual</h1>
      <p>This server needs its token. Whoever started the server has it, and this browser will remember it.</p>
      <Form actions={{ Open: enter }}>
        <input hidden autocomplete="username" value="punctual" />
        <Field label="Token">
          <input name="token" type="password" required pattern="[ -~]+" autocomplete="current-password" />
        </Field>
      </Form>
      <Fault>{hasToken() ? "the server did not take the last token" : undefined}</Fault>
    </main>
  );
}

export function App() {
  const [[page, id = "", part, revision], setRoute] = useState(route);
  const [needsToken, setNeedsToken] = useState(false);
  useEffect(() => {
    addEventListener("hashchange", () => setRoute(route()));
    addEventListener(NEEDS_TOKEN, () => setNeedsToken(true));
  }, []);

  if (needsToken) return <SignIn onDone={() => setNeedsToken(false)} />;
  if (page === "new") return <Tables key="new" />;
  if (page === "tables") return <Tables key={id} scenario={id} />;
  if (page === "scenario") return <Board key={id} id={id} solvesAtOnce={part === "solve"} />;
  if (page === "compare") return <Compare id={id} other={part ?? id} revision={revision} />;
  if (page === "floor") return <Floor key={`${id} ${part}`} plant={id} machine={part} />;
  return <Home opensOnlyPlant={page !== "plants"} />;
}
