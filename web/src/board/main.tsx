import "../ui/page.css";
import "./board.css";
import { render } from "preact";
import { App } from "./App";

render(<App />, document.getElementById("page") as HTMLElement);
