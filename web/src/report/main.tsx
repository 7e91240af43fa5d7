import "../ui/page.css";
import "./report.css";
import { render } from "preact";
import { Plan } from "../plan/plan";
import { Report } from "./Report";

const byId = (id: string) => document.getElementById(id) as HTMLElement;
const plan = new Plan(JSON.parse(byId("plan").textContent));
const show = (isPrinting: boolean) => render(<Report plan={plan} isPrinting={isPrinting} />, byId("page"));

// Printing does not wait for a change of state, so the page is rendered for it at once.
addEventListener("beforeprint", () => show(true));
addEventListener("afterprint", () => show(false));
show(false);
